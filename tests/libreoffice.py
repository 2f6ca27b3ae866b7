"""Recalculating workbooks in LibreOffice."""

import shutil
import subprocess

import pytest


def recalculate(folder):
    """Writes each workbook of the folder to its `out`, with the values that LibreOffice computes."""
    if not (soffice := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=300)
