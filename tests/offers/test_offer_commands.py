import json
import subprocess
import sys

from typer.testing import CliRunner

from selector.cli.commands import make_app


def test_an_offer_from_the_terminal(home, url, spec, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    environment = {"SELECTOR_HOME": str(home), "SELECTOR_DATABASE_URL": url}

    def run(command):
        return CliRunner().invoke(make_app(), command, env=environment, catch_exceptions=False).output

    (tmp_path / "spec.json").write_text(json.dumps(spec | {"date": "2030-01-02", "title": "[bold]Cinta"}))
    assert "Saved as offer 2030-0001" in run("quote spec.json --save --key a --format json")
    assert "Already saved" in run("quote spec.json --save --key a --format json")
    assert "3 x 12.50" in run("offers override 2030-1 1.1 --price 12,5")
    assert "+180.00" in run("offers add-line 2030-1 Portes --price 180")
    assert "01.01 *" in run("offers show 2030-1")
    assert "revision 4" in run("offers remove-override 2030-1 1.1")
    assert "01.01" not in run("offers diff 2030-1 1")
    (tmp_path / "same.json").write_text(run("offers show 2030-1 --spec"))
    assert "No line changed" in run("offers revise 2030-1 same.json")
    assert "No line changed" in run("offers reprice 2030-1")
    run("offers status 2030-1 sent")
    assert "[bold]Cinta" in run("offers list --status sent")
    assert "Mecánica Ejemplo" in run("offers customers")
    run("offers export 2030-1 -r 1 --format json")
    assert (tmp_path / "out/2030-0001-1/quote.json").read_bytes() == (
        tmp_path / "out/quote.json"
    ).read_bytes()
    assert "Offers: 1" in run("backup b.zip")
    assert "home.replaced-" in run("restore b.zip --force")


def test_a_plain_quote_does_not_import_the_database(spec, tmp_path):
    (tmp_path / "spec.json").write_text(json.dumps(spec))
    command = [sys.executable, "-X", "importtime", "-m", "selector", "quote", "spec.json", "--format", "json"]
    imported = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    assert "selector.costing" in imported
    assert not any(name in imported for name in ("sqlmodel", "sqlalchemy", "alembic"))
