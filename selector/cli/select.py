"""`selector select`: one part of any family."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from selector.cli.catalog import echo_row
from selector.cli.common import HomeOption, echo_table
from selector.errors import InputError, NoFitError, Problem

if TYPE_CHECKING:
    from selector.catalog.family import Family
    from selector.rules.results import Check, Selection


def select(
    family: Annotated[str, typer.Argument(help="bearing, key, seal... See: selector catalog list")],
    demands: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME=VALUE...", help="What the part must stand. Give none to list them."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the part and its checks as JSON.")] = False,
    unconfirmed: Annotated[bool, typer.Option("--unconfirmed", help="Also use unconfirmed rows.")] = False,
    home: HomeOption = None,
) -> None:
    """Choose the smallest part that passes the rules, and show its margins and the smaller parts refused.

    selector select bearing bore=20 radial_load=1.33kN speed=1500 life=30000h
    """
    from selector.api.parts import choose
    from selector.home import Home
    from selector.rules.engine import RuleBook
    from selector.rules.serial import selection_json

    pairs = [text.partition("=") for text in demands or ()]
    fix = 'Write each demand without spaces, or in quotes: torque=52Nm, "torque=52 N·m".'
    if problems := [
        Problem("", f'"{name}"', "is not NAME=VALUE", fix) for name, sign, _ in pairs if not sign
    ]:
        raise InputError(problems)
    book, family = RuleBook.open(Home.locate(home)), family.lower().replace("-", "_")
    selection = choose(book, family, [(name, value) for name, _, value in pairs], unconfirmed=unconfirmed)
    if as_json:
        typer.echo(json.dumps(selection_json(selection), indent=2))
    elif selection.part:
        _show(book.catalog.family(family), selection)
    if not selection.ok:
        raise NoFitError(_why_not(selection))


def _show(family: "Family", selection: "Selection") -> None:
    echo_row(family, selection.part or {}, "" if selection.ok else "Nearest: ")
    checks = selection.checks
    if checks:
        typer.echo()
        rows = [(c.rule, *_figures(c), _margin(c), c.text.en + " *" * bool(c.note)) for c in checks]
        echo_table(("Rule", "Demand", "Capacity", "Margin", "Check"), rows, right=(1, 2, 3))
    for check in checks:
        if check.note:
            typer.echo(f"* {check.rule}: {check.note.en}")
    if selection.rejected:
        typer.echo()
        refused = [
            (f"{other.manufacturer} {other.designation}".strip(), other.check.rule, _shortfall(other.check))
            for other in selection.rejected
        ]
        echo_table(("Smaller, refused", "Rule", "Why"), refused)


def _why_not(selection: "Selection") -> str:
    from selector.rules.advice import part_name

    failed = [check for check in selection.checks if not check.ok]
    head = f"No {selection.family.replace('_', ' ')} fits."
    if selection.part:
        lines = [f"{head} The nearest is {part_name(selection.part)}, which fails:"]
        lines += [f'  rule "{check.rule}" ({check.text.en}): {_shortfall(check)}' for check in failed]
    else:
        lines = [f"{head} No row of the catalog meets:", *(f'  rule "{c.rule}": {c.text.en}' for c in failed)]
    changes = [f"  {line}" for check in failed if check.remedy for line in check.remedy.en.split("\n")]
    lines += ["What would fit:", *changes] if changes else ["No change of a single demand makes a part fit."]
    return "\n".join(lines)


def _figures(check: "Check") -> tuple[str, str]:
    """Demand and capacity, with enough digits to tell them apart."""
    from selector.rules.checks import UNBOUNDED

    if check.kind == "condition":
        return "", ""
    pair = (check.demand, check.capacity)
    digits = next((n for n in range(4, 10) if f"{pair[0]:.{n}g}" != f"{pair[1]:.{n}g}"), 4)
    demand, capacity = (
        "unlimited"
        if figure >= UNBOUNDED
        else f"{figure:{'.0f' if abs(figure) >= 10 ** (digits - 1) else f'.{digits}g'}} {check.unit}".strip()
        for figure in pair
    )
    return demand, capacity


def _margin(check: "Check") -> str:
    if not check.ok:
        return "FAILS"
    if check.kind == "fit":
        return f"+{check.capacity - check.demand:.3g} {check.unit}".strip()
    if check.kind == "condition" or not check.demand:
        return "ok"
    return f"+{100 * check.margin:.0f} %" if check.margin < 9.995 else "> 999 %"


def _shortfall(check: "Check") -> str:
    if check.kind == "condition":
        return check.note.en if check.note else f"does not hold: {check.text.en}"
    if check.note and not check.capacity:
        return check.note.en
    demand, capacity = _figures(check)
    return f"{capacity} where {demand} is needed"
