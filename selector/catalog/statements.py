"""A connection's prepared statements, and the list of what the last quote asked of it.

Planning a quote's queries takes longer than running them. From the list, a command has that done on another
core while Python is still importing. A statement is known by its text, so a stale list only wastes time.
"""

import contextlib
import hashlib
import json
from pathlib import Path
from typing import Any

import duckdb

from selector.errors import InputError
from selector.files import write_files

_MOST_LISTED = 56


class Statements:
    """The caller holds the connection's lock. A query is `listed` only if it is quick, and needs no temporary table."""

    def __init__(self, database: duckdb.DuckDBPyConnection, path: Path) -> None:
        self._database, self._path = database, path
        self._prepared: set[str] = set()
        self._fetched: dict[str, list[tuple[Any, ...]]] = {}
        # In both, whether each query is one to prepare rather than to fetch.
        self._listed: dict[str, bool] = {}
        self._used: dict[str, bool] = {}

    def prepare(self, sql: str, *, listed: bool) -> str:
        """The statement's name."""
        if sql not in self._prepared:
            self._database.execute(_preparing(sql))
            self._prepared.add(sql)
        if listed and len(self._used) < _MOST_LISTED:
            self._used[sql] = True
        return _name(sql)

    def fetch(self, sql: str, *, listed: bool) -> list[tuple[Any, ...]]:
        if listed and len(self._used) < _MOST_LISTED:
            self._used[sql] = False
        return self._fetched.pop(sql) if sql in self._fetched else self._database.execute(sql).fetchall()

    def rehearse(self) -> None:
        with contextlib.suppress(OSError, ValueError, AttributeError, duckdb.Error):
            listed = json.loads(self._path.read_bytes())
            planned = [sql for sql, prepared in listed.items() if prepared]
            # At once: each call waits for Python's lock.
            self._database.execute(";".join(map(_preparing, planned)))
            self._prepared.update(planned)
            for sql in listed.keys() - planned:
                self._fetched[sql] = self._database.execute(sql).fetchall()
            self._listed = listed

    def save(self) -> None:
        if self._used and self._used.keys() != self._listed.keys():
            with contextlib.suppress(InputError):  # A read-only home is only slower.
                write_files(self._path.parent, {self._path.name: json.dumps(self._used).encode()})


def _name(sql: str) -> str:
    return f"_{hashlib.sha256(sql.encode()).hexdigest()[:24]}"


def _preparing(sql: str) -> str:
    return f"PREPARE {_name(sql)} AS {sql}\n"
