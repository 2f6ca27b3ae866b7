"""`selector catalog import`, `history`, `undo` and `export`."""

from pathlib import Path
from typing import Annotated

import typer

from selector.cli import tables
from selector.cli.catalog import app
from selector.cli.common import HomeOption, counted, echo_table
from selector.errors import InputError, Problem


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="A supplier's catalog: CSV, TSV, XLSX, XLS or ODS.")],
    family: Annotated[str | None, typer.Option(help="Left out, it is told from the headers.")] = None,
    manufacturer: Annotated[str | None, typer.Option(help="The maker of rows that name none.")] = None,
    values: Annotated[
        list[str] | None, typer.Option("--set", metavar="FIELD=VALUE", help="A value for rows that lack it.")
    ] = None,
    dry_run: tables.DryRunOption = False,
    strict: Annotated[bool, typer.Option("--strict", help="Import nothing if any row is refused.")] = False,
    sheet: tables.SheetOption = None,
    columns: tables.MapOption = None,
    units: tables.UnitOption = None,
    decimal: tables.DecimalOption = None,
    encoding: tables.EncodingOption = None,
    home: HomeOption = None,
) -> None:
    """Add a supplier's parts to the catalog: selector catalog import bearings.xlsx --manufacturer NTN"""
    from selector.api.catalogs import import_catalog
    from selector.catalog.family import show
    from selector.tables import parse_assignments
    from selector.tables.model import place

    options = tables.table_options(
        sheet=sheet, columns=columns, units=units, decimal=decimal, encoding=encoding
    )
    given = parse_assignments(values or (), "--set")
    with tables.progress("Importing") as progress:
        report = import_catalog(
            file, family, manufacturer=manufacturer, values=given, options=options, dry_run=dry_run,
            strict=strict, progress=progress, home=home,
        )  # fmt: skip
    typer.secho(f"{report.file}: {report.family} catalog", bold=True)
    first = {name: show(value) for name, value in report.sample[0].items() if value not in (None, "")}
    tables.echo_layouts(report.layouts, {k: v for k, v in first.items() if k not in ("source", "confirmed")})
    skipped = [
        Problem("", place(aside.sheet, aside.number), f'"{aside.text}" is a {aside.reason}')
        for aside in report.asides
        if aside.reason != "header"
    ]
    tables.echo_sections({"Notes": report.notes, "Skipped": skipped, "Refused": report.problems})
    good = report.added + report.replaced + report.unchanged
    verb = "would be" if dry_run else "is" if good + report.refused == 1 else "are"
    typer.secho(
        f"{good} of {counted(good + report.refused, 'row')} {verb} in the catalog: "
        f"{report.added} new, {report.replaced} replaced, {report.unchanged} unchanged; "
        f"{report.refused} refused.",
        bold=True,
    )
    if report.number:
        typer.echo(f"This is import {report.number}. To take it back: selector catalog undo")
    else:
        typer.echo("This was a dry run: nothing was stored." if dry_run else "Nothing changed.")


@app.command()
def history(home: HomeOption = None) -> None:
    """List the imports: selector catalog history"""
    from selector.api.catalogs import catalog_history

    rows = [
        (
            *(str(entry.number), entry.time[:16].replace("T", " "), entry.family, entry.manufacturer),
            *map(str, (entry.added, entry.replaced, entry.refused)),
            entry.file + " (undone)" * entry.undone,
        )
        for entry in catalog_history(home)
    ]
    if rows:
        echo_table(
            ("No.", "When", "Family", "Maker", "New", "Replaced", "Refused", "File"), rows, (0, 4, 5, 6)
        )
    else:
        typer.echo("No catalog has been imported.")


@app.command()
def undo(
    family: Annotated[str | None, typer.Argument(help="Undo this family's last import instead.")] = None,
    home: HomeOption = None,
) -> None:
    """Take the last import back: selector catalog undo"""
    from selector.api.catalogs import undo_catalog_import

    entry = undo_catalog_import(family, home)
    typer.echo(
        f"Undid import {entry.number} ({entry.family}, {entry.file}): "
        f"{counted(entry.added, 'row')} removed, {entry.replaced} restored."
    )


@app.command()
def export(
    family: str,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="FILE", help=".xlsx or .csv. Default: FAMILY.xlsx")
    ] = None,
    decimal: Annotated[str, typer.Option(metavar=",|.", help="A CSV's decimal mark.")] = ".",
    home: HomeOption = None,
) -> None:
    """Write a family's rows, to edit and import again: selector catalog export bearing -o bearings.xlsx"""
    from selector.api.catalogs import export_catalog
    from selector.files import write_files

    path = out or Path(f"{family.lower()}.xlsx")
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError(Problem(str(path), "", "is no name for a table", "End it in .xlsx or .csv."))
    if decimal not in (".", ","):
        raise InputError(Problem("", "--decimal", f'"{decimal}" is no decimal mark', "Use , or ."))
    data = export_catalog(
        family,
        "csv" if path.suffix.lower() == ".csv" else "xlsx",
        decimal="," if decimal == "," else ".",
        home=home,
    )
    write_files(path.parent, {path.name: data})
    typer.echo(f"Wrote {path}")
