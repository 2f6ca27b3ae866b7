"""`selector offers`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from selector.cli.common import (
    DatabaseOption,
    FormatOption,
    HomeOption,
    KeyOption,
    LanguageOption,
    echo_table,
    language,
)

if TYPE_CHECKING:
    from selector.api.offers import Offers, Revision

app = typer.Typer(
    help="Follow up and revise saved offers. To save one: selector quote SPEC --save", no_args_is_help=True
)

_Number = Annotated[str, typer.Argument(help="The offer's number, such as 2026-0001.")]
_Line = Annotated[str, typer.Argument(help="The line's code, as `offers show` lists it.")]
_Revision = Annotated[int | None, typer.Option("--revision", "-r", metavar="N", help="Default: the latest.")]
_Note = Annotated[str, typer.Option("--note", metavar="TEXT", help="Why. Not for the customer.")]


def _offers(home: Path | None, database: str | None) -> "Offers":
    from selector.api.offers import Offers

    return Offers(home, database)


def _echo_change(offers: "Offers", saved: "Revision") -> None:
    from selector.cli.offer_views import echo_diff, echo_saved

    echo_diff(offers.diff(saved.offer.number, after=saved.offer.revision))
    typer.echo()
    for warning in saved.quote.warnings:
        typer.echo(warning.en)
    echo_saved(saved)


@app.command("list")
def list_offers(
    search: Annotated[str, typer.Argument(help="Words of the number, customer, title or reference.")] = "",
    status: Annotated[str | None, typer.Option(help="draft, sent, accepted, rejected or expired.")] = None,
    customer: Annotated[str, typer.Option(metavar="NAME", help="Only this customer's.")] = "",
    year: Annotated[int | None, typer.Option(help="Only those numbered in this year.")] = None,
    limit: Annotated[int | None, typer.Option(metavar="N", help="Only the newest N.")] = None,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """List the offers, newest first: selector offers list --status sent"""
    from selector.cli.offer_views import echo_offers

    offers = _offers(home, database)
    if found := offers.list(status=status, customer=customer, year=year, search=search, limit=limit):
        echo_offers(found)
    else:
        typer.echo("No offers found. To save one: selector quote SPEC --save")


@app.command()
def show(
    number: _Number,
    revision: _Revision = None,
    spec: Annotated[bool, typer.Option("--spec", help="Print only its spec, as JSON to edit.")] = False,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Show an offer's lines and revisions: selector offers show 2026-0001"""
    import json

    from selector.cli.offer_views import echo_revision

    offers = _offers(home, database)
    shown = offers.get(number, revision)
    if spec:
        typer.echo(json.dumps(shown.spec, indent=2, ensure_ascii=False))
    else:
        echo_revision(shown, offers.history(number))


@app.command()
def diff(
    number: _Number,
    before: Annotated[int | None, typer.Argument(help="A revision. Default: the last but one.")] = None,
    after: Annotated[int | None, typer.Argument(help="A revision. Default: the latest.")] = None,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Show what changed between two revisions: selector offers diff 2026-0001 1 3"""
    from selector.cli.offer_views import echo_diff

    echo_diff(_offers(home, database).diff(number, before, after))


@app.command()
def export(
    number: _Number,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="DIR", help="Default: out/NUMBER-REVISION.")
    ] = None,
    revision: _Revision = None,
    formats: FormatOption = None,
    lang: LanguageOption = "es",
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Write a revision's documents, with its own figures: selector offers export 2026-0001 -o out"""
    from selector.api.quoting import write
    from selector.cli.summary import echo_written

    saved = _offers(home, database).get(number, revision)
    out = out or Path("out", f"{saved.offer.number}-{saved.offer.revision}")
    echo_written(write(saved.quote, out, formats=formats, lang=language(lang), home=home), out)


@app.command()
def status(
    number: _Number,
    status: Annotated[str, typer.Argument(help="draft, sent, accepted, rejected or expired.")],
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Change an offer's status: selector offers status 2026-0001 sent"""
    offer = _offers(home, database).set_status(number, status)
    typer.echo(f"Offer {offer.number}, revision {offer.revision}: {offer.status}")


@app.command()
def reprice(
    number: _Number,
    note: _Note = "",
    key: KeyOption = None,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Price the same design at today's prices: selector offers reprice 2026-0001"""
    offers = _offers(home, database)
    _echo_change(offers, offers.reprice(number, note=note, key=key))


@app.command()
def revise(
    number: _Number,
    spec: Annotated[Path, typer.Argument(help="The new spec, in TOML or JSON.")],
    note: _Note = "",
    key: KeyOption = None,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Design and price a new spec under the same number: selector offers revise 2026-0001 spec.toml"""
    offers = _offers(home, database)
    _echo_change(offers, offers.revise(number, spec, note=note, key=key))


@app.command()
def override(
    number: _Number,
    line: _Line,
    price: Annotated[str | None, typer.Option(metavar="EUROS", help="Of one unit, before markups.")] = None,
    quantity: Annotated[str | None, typer.Option(metavar="N", help="For the whole lot.")] = None,
    note: _Note = "",
    key: KeyOption = None,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Set a line's price or quantity: selector offers override 2026-0001 04.01 --price 12,50"""
    offers = _offers(home, database)
    _echo_change(
        offers, offers.override(number, line, unit_price=price, quantity=quantity, note=note, key=key)
    )


@app.command()
def add_line(
    number: _Number,
    description: Annotated[str, typer.Argument(help="What it is.")],
    price: Annotated[str, typer.Option(metavar="EUROS", help="Of one unit, before markups.")],
    quantity: Annotated[str, typer.Option(metavar="N", help="How many units.")] = "1",
    unit: Annotated[str, typer.Option(help="Such as ud, kg or h.")] = "ud",
    per_reducer: Annotated[
        bool, typer.Option("--per-reducer", help="The quantity is for each reducer, not for the lot.")
    ] = False,
    in_terms: Annotated[
        bool, typer.Option("--in-terms", help="Tell the customer that the price includes it.")
    ] = False,
    note: _Note = "",
    key: KeyOption = None,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Add a line: selector offers add-line 2026-0001 "Portes a Tenerife" --price 180 --in-terms"""
    offers = _offers(home, database)
    saved = offers.add_line(
        number, description, price,
        quantity=quantity, unit=unit, per_reducer=per_reducer, in_terms=in_terms, note=note, key=key,
    )  # fmt: skip
    _echo_change(offers, saved)


@app.command()
def remove_override(
    number: _Number,
    line: _Line,
    note: _Note = "",
    key: KeyOption = None,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Undo an override, or take an added line out: selector offers remove-override 2026-0001 04.01"""
    offers = _offers(home, database)
    _echo_change(offers, offers.remove_override(number, line, note=note, key=key))


@app.command()
def customers(
    name: Annotated[str | None, typer.Argument(help="A customer to add or change.")] = None,
    tax_id: Annotated[str | None, typer.Option(help="NIF or VAT number.")] = None,
    address: Annotated[str | None, typer.Option(help="Postal address.")] = None,
    contact: Annotated[str | None, typer.Option(help="Person, telephone or e-mail.")] = None,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """List customers, or set one: selector offers customers "Talleres Ejemplo" --contact Compras"""
    offers = _offers(home, database)
    if (name, tax_id, address, contact) == (None,) * 4:
        found = offers.customers()
    else:
        found = [offers.set_customer(name or "", tax_id=tax_id, address=address, contact=contact)]
    rows = [
        (each.name, each.tax_id, str(each.offers), " · ".join(filter(None, (each.address, each.contact))))
        for each in found
    ]
    echo_table(("Customer", "Tax ID", "Offers", "Address and contact"), rows, right=(2,))
