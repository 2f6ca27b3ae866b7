"""`selector batch`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from selector.cli import tables
from selector.cli.common import HomeOption, LanguageOption, OutOption, echo_table, language

if TYPE_CHECKING:
    from selector.series.model import Sweep, Tender

JobsOption = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", help="Processes to use. Default: one for each core."),
]
ExplainOption = Annotated[
    int, typer.Option(metavar="N", help="Find the rule that blocks for the first N that nothing fits.")
]

_SHOWN = 30


def batch(
    duties: Annotated[Path, typer.Argument(help="A table with one duty a row: CSV, XLSX, XLS or ODS.")],
    out: OutOption = Path("out"),
    spec: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A spec with the keys that all the duties share.")
    ] = None,
    documents: Annotated[bool, typer.Option("--documents", help="Write each duty's documents too.")] = False,
    formats: Annotated[
        str | None,
        typer.Option("--format", metavar="LIST", help="Write each duty's documents in these formats only."),
    ] = None,
    lang: LanguageOption = "es",
    jobs: JobsOption = None,
    explain: ExplainOption = 25,
    sheet: tables.SheetOption = None,
    columns: tables.MapOption = None,
    units: tables.UnitOption = None,
    decimal: tables.DecimalOption = None,
    encoding: tables.EncodingOption = None,
    home: HomeOption = None,
) -> None:
    """Price a table of duties: one workbook with a line for each, and one purchase list for all.

    selector batch examples/tender.csv -o out
    """
    from selector.api.batch import batch as run

    options = tables.table_options(
        sheet=sheet, columns=columns, units=units, decimal=decimal, encoding=encoding
    )
    with tables.progress("Designing") as progress:
        tender = run(
            duties,
            out,
            spec=spec,
            documents=documents,
            formats=formats,
            lang=language(lang),
            jobs=jobs,
            explain=explain,
            options=options,
            progress=progress,
            home=home,
        )
    _echo(tender)
    finish(tender, out)


def finish(result: "Tender | Sweep", out: Path) -> None:
    """The warnings, the files and the exit code."""
    for warning in result.warnings[:_SHOWN]:
        typer.echo(warning.en, err=True)
    typer.echo(f"Wrote to {out}: {', '.join(path.name + '/' * path.is_dir() for path in result.paths)}")
    if not result.ok:
        raise typer.Exit(1)


def _echo(tender: "Tender") -> None:
    from selector.series.model import Failure, Priced

    rows, failed = [], []
    several = tender.lines[0].sheet != tender.lines[-1].sheet
    for line in tender.lines:
        where, result = f"{line.sheet} " * several + str(line.row), line.result
        if isinstance(result, Failure):
            failed.append((where, line.reference[:20], result.reason.en))
        elif isinstance(result, Priced):
            duty = (f"{result.power_kw:.3g}", f"{result.ratio:.2f}", f"{result.mass_kg:.0f}")
            price = (str(result.quantity), f"{result.subtotal:,}")
            rows.append((where, line.reference[:20], *duty, *price, line.title or result.gears.en))
    if 0 < len(rows) <= _SHOWN:
        heads = ("Row", "Reference", "kW", "Ratio", "kg", "Qty", "Before tax", "")
        echo_table(heads, rows, right=(0, 2, 3, 4, 5, 6))
        typer.echo()
    if failed:
        more = [("", "", f"and {len(failed) - _SHOWN} more, in the workbook")] * (len(failed) > _SHOWN)
        echo_table(("Row", "Reference", "Why it has no price"), [*failed[:_SHOWN], *more], right=(0,))
        typer.echo()
    if tender.notes:
        typer.echo("Notes on the file:")
        tables.echo_problems(tender.notes)
        typer.echo()
    typer.echo(
        f"Priced {len(rows)} of {len(tender.lines)} duties: "
        f"{tender.total:,} EUR ({tender.subtotal:,} + {tender.tax:,} tax)"
    )
    saving = f"; buying together saves {tender.saving:,}, not deducted above" if tender.saving else ""
    typer.echo(f"Purchases: {len(tender.purchases)} parts, {tender.purchases_total:,} EUR{saving}")
