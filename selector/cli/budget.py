"""`selector budget`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from selector.cli.common import FormatOption, HomeOption, LanguageOption, OutOption, echo_table, language
from selector.cli.tables import DecimalOption, EncodingOption, MapOption, SheetOption, table_options
from selector.errors import InputError, Problem

if TYPE_CHECKING:
    from selector.costing.model import Budget

_LONG_PDF_ROWS = 1500

Markup = Annotated[str | None, typer.Option(metavar="%", help="On material execution.")]
Words = Annotated[str, typer.Option(metavar="TEXT", help="For the documents' heading.")]


def budget(
    lines: Annotated[Path, typer.Argument(help="A table of lines (CSV, XLSX, XLS, ODS), or a .bc3 file.")],
    overhead: Markup = None,
    profit: Markup = None,
    fee: Markup = None,
    tax: Annotated[str | None, typer.Option(metavar="NAME=%", help="IVA, IGIC=7, IPSI=4 or exempt.")] = None,
    currency: Annotated[str | None, typer.Option(metavar="CODE", help="If the file does not say.")] = None,
    title: Words = "",
    customer: Words = "",
    reference: Words = "",
    out: OutOption = Path("out"),
    formats: FormatOption = None,
    lang: LanguageOption = "es",
    sheet: SheetOption = None,
    columns: MapOption = None,
    decimal: DecimalOption = None,
    encoding: EncodingOption = None,
    home: HomeOption = None,
) -> None:
    """Price a table of lines or a FIEBDC-3 file, check its stated amounts, and write its budget.

    selector budget examples/budget.csv --overhead 14 --profit 7 --tax IGIC=7 -o out
    """
    from selector.api import budgets
    from selector.api.quoting import write
    from selector.cli.summary import echo_written
    from selector.documents.output import BUDGET_FILES, choose

    language(lang)
    names = choose(formats, BUDGET_FILES)
    for target in (out / name for name in names):
        if target.exists() and lines.exists() and target.samefile(lines):
            raise InputError(Problem(str(lines), "", "would be overwritten", "Give another folder with -o."))
    priced = budgets.budget(
        lines,
        overhead=overhead,
        profit=profit,
        fee=fee,
        tax=tax,
        currency=currency,
        title=title,
        customer=customer,
        reference=reference,
        options=table_options(sheet=sheet, columns=columns, decimal=decimal, encoding=encoding),
        home=home,
    )
    for remark in priced.remarks:
        typer.echo(f"Note: {remark}", err=True)
    _echo_budget(priced.budget)
    every = (line for chapter in priced.budget.chapters for line in chapter.lines)
    rows = sum(3 + len(line.components) + len(line.measurements) for line in every)
    if "budget.pdf" in names and rows > _LONG_PDF_ROWS:
        typer.echo(f"The PDF has {rows} rows and will take a while. To skip it: --format json,html,xlsx,bc3")
    echo_written(write(priced, out, formats=formats, lang=language(lang), home=home), out)


def _echo_budget(budget: "Budget") -> None:
    from selector.cli.summary import echo_total

    rows = [(each.code, f"{each.total:,}", each.name.en) for each in budget.chapters]
    rows.append(("", f"{budget.material_execution:,}", "Material execution"))
    rows += [("", f"{each.amount:,}", f"{each.name.en}, {each.rate:f} %") for each in budget.markups]
    echo_table(("Chapter", budget.currency, ""), rows, right=(1,))
    echo_total(budget)
    for note in budget.notes:
        typer.echo(note.en)
    if found := budget.discrepancies:
        count = f"{len(found)} discrepancies" if found[1:] else "1 discrepancy"
        typer.echo(f"\n{count}. The budget uses the computed figures.")
        wrong = [(d.where.en, f"{d.stated:,}", f"{d.computed:,}", d.description.en[:100]) for d in found]
        echo_table(("Where", "Stated", "Computed", ""), wrong, right=(1, 2))
