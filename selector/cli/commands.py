"""The commands. Importing one and preparing its options takes time, so only the one that is asked for is."""

import os
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from selector.cli.common import HomeOption

_COMMANDS = {
    "init": "commands",
    "quote": "quote",
    "check": "quote",
    "select": "select",
    "budget": "budget",
    "batch": "batch",
    "sweep": "sweep",
    "serve": "serve",
    "backup": "backup",
    "restore": "backup",
}
_GROUPS = {"catalog": "catalog_files", "prices": "prices", "offers": "offers"}


def make_app(asked: str = "") -> typer.Typer:
    """With every command, unless `asked` names one."""
    app = typer.Typer(
        help="From a speed reducer's duty to its parts, its bill of materials and a priced offer.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    app.callback()(_options)
    modules = _COMMANDS | _GROUPS
    for name in [asked] if asked in modules else modules:
        module = import_module(f"selector.cli.{modules[name]}")
        if name in _GROUPS:
            app.add_typer(module.app, name=name)
        else:
            app.command()(getattr(module, name))
    return app


def _options(home: HomeOption = None) -> None:
    if home:
        os.environ["SELECTOR_HOME"] = str(home)


def init(
    folder: Path,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Copy this folder alone, such as pricing. Repeatable."),
    ] = None,
) -> None:
    """Copy the catalogs, rules, prices and templates to FOLDER, to edit them: selector init my-home"""
    from selector.home import Home

    home = Home.locate(folder)
    typer.echo(f"Copied {len(home.fill(only))} files to {home.path}; files that were there are kept.")
    typer.echo("Each overrides the shipped file. Delete those you do not edit, so that upgrades reach you.")
    typer.echo(f'Use it with --home "{folder}", or set SELECTOR_HOME to it.')
