"""The options of every command that reads a table."""

import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from selector.cli.common import echo_table
from selector.errors import Problem

if TYPE_CHECKING:
    from selector.tables import Layout, Options

_QUIET_S = 1.5
_PANEL = "Reading the file"

SheetOption = Annotated[
    str | None,
    typer.Option("--sheet", metavar="NAME", help="A sheet's name or number, or all.", rich_help_panel=_PANEL),
]
MapOption = Annotated[
    list[str] | None,
    typer.Option("--map", metavar="FIELD=HEADER", help="The column of a field.", rich_help_panel=_PANEL),
]
UnitOption = Annotated[
    list[str] | None,
    typer.Option("--unit", metavar="FIELD=UNIT", help="The unit of bare numbers.", rich_help_panel=_PANEL),
]
DecimalOption = Annotated[
    str | None, typer.Option("--decimal", metavar=",|.", help="The decimal mark.", rich_help_panel=_PANEL)
]
DatesOption = Annotated[
    str | None, typer.Option("--dates", metavar="dmy|mdy", help="The order of dates.", rich_help_panel=_PANEL)
]
EncodingOption = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="A code page, such as cp850.", rich_help_panel=_PANEL),
]
DryRunOption = Annotated[bool, typer.Option("--dry-run", help="Show what would be read, and change nothing.")]


def table_options(
    *,
    sheet: str | None = None,
    columns: list[str] | None = None,
    units: list[str] | None = None,
    decimal: str | None = None,
    dates: str | None = None,
    encoding: str | None = None,
) -> "Options":
    from selector.tables import Options, parse_assignments

    mapped, bare = parse_assignments(columns or ()), parse_assignments(units or (), "--unit")
    return Options(sheet=sheet, columns=mapped, units=bare, decimal=decimal, dates=dates, encoding=encoding)


def echo_layouts(layouts: Sequence["Layout"], first: Mapping[str, str] | None = None) -> None:
    """Which column each field was read from, and its value in the `first` row, where some are inferred."""
    for layout in layouts:
        typer.echo(f"Header in row {layout.row}" + (f' of sheet "{layout.sheet}"' if layout.sheet else ""))
        read = {each.field: (each.letter, each.unit or each.currency, each.header) for each in layout.columns}
        if first and layout is layouts[0]:
            rows = [(name, *read.get(name, ("–", "", "")), first.get(name, "")) for name in {**first, **read}]
            echo_table(("Field", "Column", "Unit", "Header", "First row"), rows)
        else:
            echo_table(
                ("Field", "Column", "Unit", "Header"), [(name, *cells) for name, cells in read.items()]
            )
        if layout.unused:
            typer.echo(f"Not read: {', '.join(layout.unused)}")
        typer.echo()


def echo_problems(problems: Sequence[Problem]) -> None:
    """Without the file's name, which the user has just typed."""
    typer.echo("\n".join(f"  {Problem('', each.where, each.message, each.fix)}" for each in problems))


def echo_sections(sections: Mapping[str, Sequence[Problem]]) -> None:
    """Each list that is not empty, under its title."""
    for title, problems in sections.items():
        if problems:
            typer.echo(f"{title}:")
            echo_problems(problems)
            typer.echo()


@contextmanager
def progress(label: str) -> Iterator[Callable[[float], None]]:
    """Shows the share done on standard error, once the work proves long. A log gets a line for each tenth."""
    start, live, shown = time.monotonic(), sys.stderr.isatty(), -1

    def report(share: float) -> None:
        nonlocal shown
        percent = int(share * 100) if live else int(share * 10) * 10
        if percent > shown and (shown >= 0 or share < 1) and time.monotonic() - start > _QUIET_S:
            shown = percent
            typer.echo(f"{chr(13) * live}{label}: {percent} %", err=True, nl=not live)

    try:
        yield report
    finally:
        if live and shown >= 0:
            typer.echo(err=True)
