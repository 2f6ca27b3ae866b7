"""What the terminal shows of saved offers."""

from collections.abc import Sequence
from decimal import Decimal

import typer

from selector.cli.common import echo_table
from selector.cli.summary import echo_total
from selector.offers.model import Change, Diff, Figures, Offer, Revision


def echo_saved(saved: Revision) -> None:
    offer = saved.offer
    verb = "Already saved" if saved.repeated else "Saved"
    typer.echo(
        f"{verb} as offer {offer.number}, revision {offer.revision}: "
        f"{offer.total:,} {offer.currency}, valid until {offer.valid_until}"
    )


def echo_offers(offers: Sequence[Offer]) -> None:
    rows = [
        (
            each.number,
            str(each.revision),
            each.status,
            str(each.date),
            str(each.valid_until),
            f"{each.total:,}",
            " · ".join(filter(None, (each.customer, each.title.en, each.reference))),
        )
        for each in offers
    ]
    echo_table(("Offer", "Rev.", "Status", "Date", "Valid until", "Total", "For"), rows, right=(1, 5))


def echo_revision(shown: Revision, history: Sequence[Offer]) -> None:
    offer, budget = shown.offer, shown.quote.budget
    typer.echo(f"Offer {offer.number}, revision {offer.revision} of {len(history)}: {offer.status}")
    typer.echo(" · ".join(filter(None, (offer.customer, offer.title.en, offer.reference))))
    typer.echo(f"Dated {offer.date}, valid until {offer.valid_until}\n")
    marked = {each.code for each in shown.overrides}
    rows = []
    for chapter in budget.chapters:
        rows.append((chapter.code, "", "", f"{chapter.total:,}", chapter.name.en.upper()))
        rows += [
            (
                line.code + " *" * (line.code in marked),
                f"{line.quantity:,f}",
                f"{line.unit_price:,f}",
                f"{line.amount:,}",
                line.description.en,
            )
            for line in chapter.lines
        ]
    rows.append(("", "", "", f"{budget.material_execution:,}", "MATERIAL EXECUTION"))
    rows += [("", "", "", f"{each.amount:,}", f"{each.name.en} {each.rate:f} %") for each in budget.markups]
    echo_table(("Line", "Qty", "Price", "Amount", "Description"), rows, right=(1, 2, 3))
    if marked:
        typer.echo("* Changed or added by hand")
    echo_total(budget, f" for {offer.quantity} reducers" if offer.quantity > 1 else "")
    for warning in shown.quote.warnings:
        typer.echo(warning.en)
    typer.echo()
    revisions = [
        (
            str(each.revision),
            f"{each.saved_at.astimezone():%Y-%m-%d %H:%M}",
            each.status,
            f"{each.total:,}",
            ": ".join(filter(None, (each.action, each.note))),
        )
        for each in history
    ]
    echo_table(("Rev.", "Saved", "Status", "Total", "By"), revisions, right=(0, 3))


def echo_diff(diff: Diff) -> None:
    typer.echo(f"Offer {diff.after.number}, from revision {diff.before.revision} to {diff.after.revision}\n")
    for each in diff.spec:
        typer.echo(f"Spec: {each.key}: {each.before or 'left out'} -> {each.after or 'left out'}")
    for each in diff.rates:
        typer.echo(f"Rate: {each.name.en}: {each.before or 0} % -> {each.after or 0} %")
    if diff.spec or diff.rates:
        typer.echo()
    rows = [
        (
            line.after.code if line.after else "",
            ", ".join(line.changes),
            _figures(line.before),
            _figures(line.after),
            f"{line.difference:+,}",
            line.description.en,
        )
        for line in diff.lines
    ]
    if rows:
        echo_table(("Line", "Change", "Before", "After", "Difference", "Description"), rows, right=(2, 3, 4))
    else:
        typer.echo("No line changed.")
    typer.echo()
    echo_table(("Before", "After", "Difference", ""), list(map(_total, diff.totals)), right=(0, 1, 2))


def _figures(line: Figures | None) -> str:
    return f"{line.quantity:,f} x {line.unit_price:,f}" if line else ""


def _total(change: Change) -> tuple[str, ...]:
    before, after = Decimal(change.before or "0.00"), Decimal(change.after or "0.00")
    return f"{before:,}", f"{after:,}", f"{after - before:+,}", change.name.en
