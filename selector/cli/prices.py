"""`selector prices`: suppliers' price lists, exchange rates and requests for quotation."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from selector.cli import tables
from selector.cli.common import HomeOption, LanguageOption, counted, echo_table, language
from selector.errors import InputError, Problem

if TYPE_CHECKING:
    from selector.api.prices import PriceReport

app = typer.Typer(
    help="Suppliers' price lists, exchange rates and requests for quotation.", no_args_is_help=True
)

_MOST_DOUBTS = 40


def _option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text)


@app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="A price list or an answered request: CSV, XLSX, XLS or ODS.")],
    supplier: Annotated[str, _option("NAME", "Who sells at these prices.", "--supplier")],
    manufacturer: Annotated[str | None, _option("NAME", "Who makes the parts.", "--manufacturer")] = None,
    currency: Annotated[str | None, _option("CODE", "Such as USD. Default: EUR.", "--currency")] = None,
    date: Annotated[str | None, _option("DAY", "When the prices start. Default: today.", "--date")] = None,
    valid_until: Annotated[str | None, _option("DAY", "Their last day.", "--valid-until")] = None,
    per: Annotated[str | None, _option("1|100|pack", "What a price is for.", "--per")] = None,
    discount: Annotated[str | None, _option("PERCENT", "Such as 35 or 40+10.", "--discount")] = None,
    pack: Annotated[str | None, _option("N", "Parts are sold in multiples of this.", "--pack")] = None,
    minimum: Annotated[
        str | None, _option("N", "The least quantity of a line.", "--minimum", "--min-order")
    ] = None,
    lead_time: Annotated[str | None, _option("DAYS", 'Such as 10 or "2 weeks".', "--lead-time")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Drop what only earlier lists price.")] = False,
    dry_run: tables.DryRunOption = False,
    sheet: tables.SheetOption = None,
    columns: tables.MapOption = None,
    units: tables.UnitOption = None,
    decimal: tables.DecimalOption = None,
    dates: tables.DatesOption = None,
    encoding: tables.EncodingOption = None,
    home: HomeOption = None,
) -> None:
    """Import a supplier's prices. The options hold for the rows that do not state their own.

    selector prices import tarifa.xlsx --supplier "Rodamientos Norte" --discount 35 --valid-until 2027-12-31
    """
    from selector.api.prices import import_prices

    options = tables.table_options(
        sheet=sheet, columns=columns, units=units, decimal=decimal, dates=dates, encoding=encoding
    )
    with tables.progress("Importing") as progress:
        report = import_prices(
            file, supplier, manufacturer=manufacturer, currency=currency, date=date, valid_until=valid_until,
            per=per, discount=discount, pack=pack, minimum=minimum, lead_time=lead_time, replaces=replace,
            options=options, dry_run=dry_run, progress=progress, home=home,
        )  # fmt: skip
    _echo_report(report)
    if not report.imported:
        raise InputError(Problem(str(file), "", "has no price that can be imported", "Nothing was changed."))
    if dry_run:
        typer.echo("This was a dry run: nothing was changed.")
    elif report.unchanged:
        typer.echo(f"It was already imported as number {report.number}: nothing was changed.")
    else:
        typer.echo(f"This is import {report.number}. To take it back: selector prices undo {report.number}")


def _echo_report(report: "PriceReport") -> None:
    tables.echo_layouts(report.layouts)
    unclear = "Kept, but not used until you import the file again with --per 1 or --per pack"
    tables.echo_sections(
        {
            "Left out": report.problems,
            "Repeated at the same price": report.repeats,
            unclear: report.unclear,
        }
    )
    left = report.rows - report.imported - len(report.repeats)
    read = (
        "1 price was read, which adds"
        if report.prices == 1
        else f"{report.prices} prices were read, which add"
    )
    typer.echo(
        f"{report.supplier}: {counted(report.rows, 'row')}; {report.imported} imported, "
        f"{len(report.repeats)} repeated, {left} left out. {read} up to {report.total:f}."
    )
    if report.unclear:
        typer.echo(f"{len(report.unclear)} of the rows imported need --per before a quote can use them.")
    review = " See them with: selector prices review" if report.doubtful else ""
    typer.echo(f"Catalog parts priced: {report.parts}. Doubtful matches: {len(report.doubtful)}.{review}")
    if report.notes:
        typer.echo()
        tables.echo_sections({"Notes": report.notes})


@app.command("list")
def list_(home: HomeOption = None) -> None:
    """Show the imported price lists: selector prices list"""
    from selector.api.prices import price_lists

    rows = [
        (
            str(each.number), each.supplier, str(each.date), str(each.lines),
            "replaced" if not counts else "answer" if each.answer else "list", each.file,
        )
        for each, counts in price_lists(home=home)
    ]  # fmt: skip
    if rows:
        echo_table(("Import", "Supplier", "Date", "Prices", "Kind", "File"), rows, right=(0, 3))
    else:
        typer.echo("No price list yet. Add one with: selector prices import FILE --supplier NAME")


@app.command()
def undo(
    number: Annotated[int | None, typer.Argument(help="From `prices list`. Default: the last.")] = None,
    home: HomeOption = None,
) -> None:
    """Take back an import, so that the prices before it hold again: selector prices undo"""
    from selector.api.prices import undo_prices

    undone = undo_prices(number, home=home)
    typer.echo(
        f"Took back import {undone.number}: {counted(undone.lines, 'price')} of {undone.supplier} from {undone.file}."
    )


@app.command()
def review(
    text: Annotated[str, typer.Argument(help="Only the matches that hold this text.")] = "",
    supplier: Annotated[str | None, _option("NAME", "Only this supplier's.", "--supplier")] = None,
    accept: Annotated[list[str] | None, _option("ID", "Use this price. Repeatable.", "--accept")] = None,
    reject: Annotated[list[str] | None, _option("ID", "It is another part. Repeatable.", "--reject")] = None,
    out: Annotated[Path | None, _option("FILE", "Write a workbook to fill in.", "--out", "-o")] = None,
    apply: Annotated[Path | None, _option("FILE", "Take the decisions of that workbook.", "--apply")] = None,
    decided: Annotated[bool, typer.Option("--all", help="Show the decided ones too.")] = False,
    home: HomeOption = None,
) -> None:
    """See the doubtful matches, and accept or reject them. No quote uses one until it is accepted.

    selector prices review -o review.xlsx; fill it in; selector prices review --apply review.xlsx
    """
    from selector.api.prices import decide_prices, doubtful_prices

    if accept or reject or apply:
        made = list(decide_prices(apply, accept=accept or (), reject=reject or (), home=home).values())
        typer.echo(f"Accepted {made.count(True)} and rejected {made.count(False)}.")
        return
    doubts = doubtful_prices(text, supplier=supplier, out=out, home=home)
    if out:
        typer.echo(f"Wrote {len(doubts)} matches to {out}. Put yes or no in its first column, then run:")
        typer.echo(f'selector prices review --apply "{out}"')
        return
    states = {True: " (accepted)", False: " (rejected)", None: ""}
    rows = [
        (d.id, d.supplier, d.part, f"{d.price:f} {d.currency}", f'"{d.text}": {d.reason}{states[d.accepted]}')
        for d in doubts
        if decided or d.accepted is None
    ]
    if not rows:
        typer.echo("No doubtful match awaits a decision.")
        return
    echo_table(("Id", "Supplier", "Our part", "Price", "Their line"), rows[:_MOST_DOUBTS], right=(3,))
    if len(rows) > _MOST_DOUBTS:
        typer.echo(
            f"and {len(rows) - _MOST_DOUBTS} more: give a part's name, or write all with -o review.xlsx"
        )
    typer.echo("\nDecide with --accept ID or --reject ID.")


@app.command()
def rate(
    currency: Annotated[str | None, typer.Argument(help="Such as USD. Without it, rates are listed.")] = None,
    euros: Annotated[str | None, typer.Argument(help="What one unit of it costs in euros.")] = None,
    date: Annotated[str | None, _option("DAY", "When the rate starts. Default: today.", "--date")] = None,
    home: HomeOption = None,
) -> None:
    """Set or show your exchange rates: selector prices rate USD 0.92 --date 2026-03-31"""
    from selector.api.prices import exchange_rates, set_exchange_rate

    if currency and euros:
        rates = [set_exchange_rate(currency, euros, date, home=home)]
    else:
        rates = [
            each for each in exchange_rates(home=home) if each.currency == (currency or each.currency).upper()
        ]
    typer.echo(
        "\n".join(each.note.en for each in rates) or "No rate yet. Add one: selector prices rate USD 0.92"
    )


@app.command()
def request(
    spec: Annotated[Path, typer.Argument(help="A TOML or JSON spec.")],
    out: Annotated[Path, _option("FILE", "The workbook, or its folder.", "--out", "-o")] = Path(
        "request.xlsx"
    ),
    lang: LanguageOption = "es",
    home: HomeOption = None,
) -> None:
    """Write a request for quotation for the parts that have no quoted price.

    selector prices request examples/brake-reducer.toml -o request.xlsx
    """
    from selector.api.prices import request_prices

    out = out / "request.xlsx" if out.is_dir() or not out.suffix else out
    if count := request_prices(spec, out, lang=language(lang), home=home):
        typer.echo(f"Wrote {count} lines to {out}. When the supplier has filled it in, run:")
        typer.echo(f'selector prices import "{out}" --supplier NAME')
    else:
        typer.echo("Every part has a quoted price, so there is nothing to request.")
