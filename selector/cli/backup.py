"""`selector backup` and `selector restore`."""

from pathlib import Path
from typing import Annotated

import typer

from selector.cli.common import DatabaseOption, HomeOption

FileArgument = Annotated[Path, typer.Argument(help="The backup, a zip file.")]


def backup(file: FileArgument, database: DatabaseOption = None, home: HomeOption = None) -> None:
    """Copy your files, imported catalogs, price lists and offers to one file.

    selector backup selector-2026.zip
    """
    from selector.api import backups

    made = backups.backup(file, home=home, database=database)
    typer.echo(f"Wrote {file}. Files: {made.files}. Offers: {made.offers}.")


def restore(
    file: FileArgument,
    force: Annotated[
        bool, typer.Option("--force", help="Replace a home in use. What it holds is kept beside it.")
    ] = False,
    database: DatabaseOption = None,
    home: HomeOption = None,
) -> None:
    """Put a backup in the home's place, whole or not at all.

    selector restore selector-2026.zip --home new-home
    """
    from selector.api import backups

    made = backups.restore(file, force=force, home=home, database=database)
    typer.echo(f"Restored {file}. Files: {made.files}. Offers: {made.offers}.")
    if made.replaced:
        typer.echo(f"What was there before is in {made.replaced}")
        typer.echo("Offers saved after the backup are only there, and their numbers will be given again.")
