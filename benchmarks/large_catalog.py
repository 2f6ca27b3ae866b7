"""A million synthetic bearings: importing them, quoting against them and selecting from them.

    python benchmarks/large_catalog.py [--rows N] [--distinct]

The rows are the starter bearings as 40 made-up makers would list them: each maker has its own ratings, and
gives each bearing some 42 suffixes. With --distinct every row has its own ratings, which is the worst case.
Times are CPU seconds, the least of several runs.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
SPEC = str(ROOT / "examples" / "brake-reducer.toml")
SELECTIONS = 10_000

# In a process of its own, since a child's peak memory starts from its parent's.
WRITE = """
import duckdb, sys
starter, target, rows, varied = sys.argv[1:]
duckdb.execute(f'''COPY (
    WITH base AS (SELECT row_number() OVER () - 1 AS k, count(*) OVER () AS n, * FROM read_csv(?))
    SELECT 'Maker ' || (i // n % 40) AS manufacturer,
        designation || ' ' || base.manufacturer[1] || (i // n // 40) AS designation,
        type, bore_mm, outer_mm, width_mm,
        round(dynamic_n * (0.9 + hash({varied}, 1) % 10000 / 1e5))::INT AS dynamic_n,
        round(static_n * (0.9 + hash({varied}, 2) % 10000 / 1e5))::INT AS static_n,
        coalesce(limiting_speed_rpm, speed_oil_rpm) AS limiting_speed_rpm, shoulder_min_mm, mass_kg
    FROM range({rows}) AS numbers(i) JOIN base ON k = i % n ORDER BY i
) TO '{target}' ''', [starter])
"""
READ = "import duckdb, sys; duckdb.execute(f\"CREATE TABLE t AS FROM read_csv('{sys.argv[1]}')\")"


def run(*arguments: object) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of a Python process."""
    child = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{arguments} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def timed(work: Callable[[], object], times: int) -> float:
    spent = []
    for _ in range(times):
        start = time.process_time()
        work()
        spent.append(time.process_time() - start)
    return min(spent)


def show(work: str, ours_s: float, against: str, theirs_s: float, target: str) -> None:
    ratio = f"{theirs_s / ours_s:.0f}× faster" if "≥" in target else f"{ours_s / theirs_s:.2f}×"
    print(f"{work:<30}{ours_s:7.3f} s   {against:<22}{theirs_s:8.3f} s {ratio:>14}   {target}", flush=True)


def imports(folder: Path, file: Path) -> None:
    command = ("-m", "selector", "catalog", "import", file, "--family", "bearing", "--home")
    pairs = [(run(*command, folder / home), run("-c", READ, file)) for home in ("large", "2", "3", "4", "5")]
    (ours_s, peak_mb), (bare_s, _) = map(min, zip(*pairs, strict=True))
    show(f"import, peak {peak_mb:.0f} MB", ours_s, "DuckDB's read_csv", bare_s, "≤ 5×, under 1 GB")


def quotes(folder: Path) -> None:
    def cold(home: str) -> float:
        out = folder / "out"
        return run("-m", "selector", "quote", SPEC, "--format", "json", "-o", out, "--home", folder / home)[0]

    show("first quote, filling the cache", cold("large"), "starter catalog", cold("starter"), "")
    large, starter = zip(*((cold("large"), cold("starter")) for _ in range(5)), strict=True)
    show("cold quote", min(large), "starter catalog", min(starter), "≤ 1.5×")

    from selector import quote

    large_s = timed(lambda: quote(SPEC, home=folder / "large"), 6)
    show(
        "warm quote",
        large_s,
        "starter catalog",
        timed(lambda: quote(SPEC, home=folder / "starter"), 6),
        "≤ 1.5×",
    )


def selections(home: Path) -> None:
    import numpy as np
    import pandas as pd

    from selector.home import Home
    from selector.rules.engine import RuleBook

    book, random = RuleBook.open(Home(home)), np.random.default_rng(1)
    bores = random.choice(book.catalog.distinct("bearing", "bore_mm"), SELECTIONS).tolist()
    demands = [
        {
            "bore_mm": bore,
            "radial_load_n": random.uniform(0.2, 4) * bore**2,
            "speed_rpm": random.uniform(50, 3000),
            "life_h": 20_000,
        }
        for bore in bores
    ]
    frame = pd.DataFrame(book.catalog.scan("bearing"), columns=list(book.catalog.family("bearing").columns))
    frame = frame[
        frame["type"].isin(["deep_groove", "double_row_angular", "cylindrical_roller"]) & frame.confirmed
    ]
    frame = frame.sort_values(["outer_mm", "width_mm", "mass_kg", "manufacturer", "designation"])
    frame["exponent"] = np.where(frame["type"] == "cylindrical_roller", 10 / 3, 3)
    frame["speed"] = frame.speed_oil_rpm.fillna(frame.limiting_speed_rpm).astype(float)

    def filtered(demand: dict[str, Any]) -> object:
        rows, load_n = frame[frame.bore_mm == demand["bore_mm"]], demand["radial_load_n"]
        life_h = (rows.dynamic_n / load_n) ** rows.exponent * 1e6 / (60 * demand["speed_rpm"])
        rows = rows[
            (life_h >= demand["life_h"])
            & (rows.static_n >= 1.5 * load_n)
            & (rows.speed >= demand["speed_rpm"])
        ]
        return (rows.manufacturer.iloc[0], rows.designation.iloc[0]) if len(rows) else None

    # pandas takes the same time for every demand, so a sample of them is timed, and checked.
    sample, expected = demands[:200], []
    theirs_s = timed(lambda: expected.extend(map(filtered, sample)), 1) * SELECTIONS / len(sample)
    ours_s = timed(lambda: book.pick("bearing", demands), 3)
    picked = [row and (row["manufacturer"], row["designation"]) for row in book.pick("bearing", demands)]
    assert picked[: len(sample)] == expected
    show(f"{SELECTIONS} selections, {home.name}", ours_s, "pandas, one by one", theirs_s, "≥ 50×")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--distinct", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        file, varied = folder / "synthetic.csv", "i" if options.distinct else "i % (40 * n)"
        run("-c", WRITE, ROOT / "catalogs" / "bearing.csv", file, options.rows, varied)
        imports(folder, file)
        quotes(folder)
        selections(folder / "starter")
        selections(folder / "large")


if __name__ == "__main__":
    main()
