"""The manual names all that the product has, and links only to what exists."""

import re

import pytest
import typer
from specs import EXAMPLES

import selector
from selector.cli.commands import make_app
from selector.spec import model

ROOT = EXAMPLES.parent
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
}
MANUAL = "\n".join(PAGES.values())


def commands(group, *words):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, *words, name)
        else:
            yield " ".join((*words, name)), command


def test_every_command_has_help_and_is_in_the_manual():
    found = dict(commands(typer.main.get_command(make_app())))
    assert [name for name, command in found.items() if not command.help or name not in MANUAL] == []


def test_every_key_of_a_spec_is_in_the_manual():
    tables = (
        model.Spec,
        model.Duty,
        model.Layout,
        model.Factors,
        model.StagePins,
        model.ShaftPins,
        model.Belt,
    )
    keys = {key for table in tables for key in table.model_fields}
    assert sorted(key for key in keys if not re.search(rf"`\[*{key}\b", MANUAL)) == []


def test_every_public_name_is_in_the_api_page():
    assert [name for name in selector.__all__ if f"`{name}" not in PAGES[ROOT / "docs" / "api.md"]] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_and_examples_exist(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", PAGES[page])
    assert [link for link in links if not (page.parent / link).exists()] == []
    assert [
        name for name in re.findall(r"examples/[\w.-]+\w", PAGES[page]) if not (ROOT / name).exists()
    ] == []
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[ROOT / "README.md"]
