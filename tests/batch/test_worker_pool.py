"""Worker processes, and the files of a run that does not end."""

import subprocess
import sys
from functools import partial

import psutil
import pytest

from selector.pool import Pool, one_by_one
from selector.series.staging import publish, staging

SCRIPT = """
from selector.pool import Pool
print("ran")
with Pool(2) as pool:
    print(pool.map(abs, [-1, 2, -3], str))
"""


def test_a_crash_loses_only_its_own_item(tmp_path, monkeypatch):
    (tmp_path / "brittle.py").write_text(
        "import os\ndef double(n):\n    print('noise')\n    return os._exit(9) if n == 5 else 2 * n\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    from brittle import double

    before = set(psutil.Process().children())
    with Pool(2) as pool:
        found = list(
            pool.stream(partial(one_by_one, double), range(20), lambda n: f"lost {n}", lambda _: 1 / 4)
        )
        assert pool.map(double, [1, 2, 3], str) == [2, 4, 6]
    assert sorted(found) == [(n, 2 * n if n != 5 else "lost 5") for n in range(20)]
    assert set(psutil.Process().children()) <= before


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    done = subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True, check=True
    )
    assert done.stdout.splitlines() == ["ran", "[1, 2, 3]"]


def test_an_interrupted_run_leaves_the_folder_as_it_was(tmp_path):
    (tmp_path / "batch.json").write_text("old")
    for folder in (tmp_path, tmp_path / "new"):
        with pytest.raises(KeyboardInterrupt), staging(folder, ["batch.json"]) as drafts:
            (drafts / "batch.json").write_text("new")
            raise KeyboardInterrupt
    assert [path.name for path in tmp_path.iterdir()] == ["batch.json"] and (
        tmp_path / "batch.json"
    ).read_text() == "old"
    with staging(tmp_path, ["batch.json"]) as drafts:
        (drafts / "batch.json").write_text("new")
        publish(drafts)
    assert [path.name for path in tmp_path.iterdir()] == ["batch.json"] and (
        tmp_path / "batch.json"
    ).read_text() == "new"
