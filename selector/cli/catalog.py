"""`selector catalog`: looking into the catalogs."""

import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from selector.cli.common import HomeOption, echo_table, terminal_width
from selector.errors import InputError, NoFitError, Problem

if TYPE_CHECKING:
    from selector.catalog.family import Family, Row

app = typer.Typer(
    help="Search, import and export catalogs: selector catalog search 6204", no_args_is_help=True
)

Limit = Annotated[int, typer.Option(min=1, help="The most rows to show of a family.")]


@app.command("list")
def list_families(
    family: Annotated[str | None, typer.Argument(help="List this family's rows instead.")] = None,
    limit: Limit = 50,
    home: HomeOption = None,
) -> None:
    """List the part families, or the rows of one: selector catalog list brake"""
    from selector.catalog.store import Catalog
    from selector.home import Home

    catalog = Catalog.open(Home.locate(home))
    if family:
        name = family.lower()
        first, every = (
            catalog.first_rows(name, limit, unconfirmed=True),
            catalog.count(name, unconfirmed=True),
        )
        _echo_rows(catalog.family(name), first, every, limit)
        return
    rows = []
    for name in catalog.families:
        usable, every = catalog.count(name), catalog.count(name, unconfirmed=True)
        makers = ", ".join(str(maker) for maker in catalog.distinct(name, "manufacturer")[:12] if maker)
        rows.append((name, catalog.family(name).label.en, str(usable), str(every - usable or ""), makers))
    echo_table(("Family", "Parts", "Confirmed", "Unconfirmed", "Makers"), rows, right=(2, 3))


@app.command()
def search(
    text: Annotated[list[str], typer.Argument(help="A designation, or words of one.")],
    family: Annotated[str | None, typer.Option(help="Search this family alone.")] = None,
    limit: Limit = 20,
    home: HomeOption = None,
) -> None:
    """Find parts by designation, maker or type: selector catalog search NSK 6204"""
    from selector.catalog.store import Catalog
    from selector.home import Home

    words = " ".join(text).strip()
    if not words:
        raise InputError(
            Problem("", "", "The text to search for is empty", "Give a designation, such as 6204.")
        )
    catalog = Catalog.open(Home.locate(home))
    families = [family.lower()] if family else catalog.families
    found = {name: rows for name in families if (rows := catalog.search(name, words))}
    if not found:
        near = [f"{other} ({name})" for name in families for other in catalog.suggest(name, words)[:3]]
        raise NoFitError(
            f'No part matches "{words}".' + (f" Nearest: {', '.join(near[:8])}." if near else "")
        )
    for index, (name, rows) in enumerate(found.items()):
        if index:
            typer.echo()
        _echo_rows(catalog.family(name), rows, len(rows), limit)


def _echo_rows(family: "Family", rows: Sequence["Row"], total: int, limit: int) -> None:
    """A few rows in full; more as a table of the first required columns."""
    from selector.catalog.family import COMMON, show

    if 0 < total <= min(limit, 3):
        for row in rows:
            echo_row(family, row)
        return
    names = [name for name, column in family.columns.items() if column.required and name not in COMMON][:5]
    names = ["manufacturer"] * any(row["manufacturer"] for row in rows[:limit]) + ["designation", *names]
    typer.secho(f"{family.label.en}: {total} rows", bold=True)
    cells = [
        [*(show(row[name]) for name in names), "" if row["confirmed"] else "unconfirmed"]
        for row in rows[:limit]
    ]
    numeric = [index for index, name in enumerate(names) if family.columns[name].numeric]
    echo_table([*names, ""], cells, right=numeric)
    if total > limit:
        typer.echo(f"{total - limit} more: use --limit {total}.")


def echo_row(family: "Family", row: "Row", lead: str = "") -> None:
    """A part's name, its values and their source."""
    from selector.catalog.family import COMMON, show
    from selector.rules.advice import part_name

    doubt = "" if row["confirmed"] else ", UNCONFIRMED"
    typer.secho(f"{lead}{part_name(row)} ({family.name}{doubt})", bold=True)
    values = [
        f"{column.short}\0{show(row[name])}\0{column.unit}".rstrip("\0")
        for name, column in family.columns.items()
        if row[name] is not None and (name not in COMMON or name == "mass_kg")
    ]
    for text in (", ".join(values), f"Source: {row['source']}"):
        for line in textwrap.wrap(text, terminal_width() - 2, break_on_hyphens=False):
            typer.echo("  " + line.replace("\0", " "))
