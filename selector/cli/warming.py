"""Opening the catalog and rehearsing a quote's queries on another core, while Python imports the rest."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def warming(words: list[str]) -> Iterator[None]:
    """For these arguments of the command. What fails here is reported when the quote opens the catalog."""
    if words[:1] not in (["quote"], ["check"]) or len(words) < 2 or "--help" in words:
        yield
        return
    from selector.catalog.store import Catalog
    from selector.home import Home

    opened: list[Catalog] = []

    def warm() -> None:
        usual_s = sys.getswitchinterval()
        sys.setswitchinterval(1e-3)  # This thread needs Python's lock often, and only for a moment.
        with suppress(Exception):
            opened.append(Catalog.open(Home.locate(_home(words))))
            opened[0].rehearse()
        sys.setswitchinterval(usual_s)

    threading.Thread(target=warm).start()
    try:
        yield
    finally:
        for catalog in opened:
            catalog.save_rehearsal()


def _home(words: list[str]) -> str | None:
    """Typer is not imported yet.

    >>> _home(["quote", "--home", "a", "spec.toml"]), _home(["quote", "--home=b"]), _home(["quote"])
    ('a', 'b', None)
    """
    found = None
    for at, word in enumerate(words):
        if word.partition("=")[0] == "--home":
            found = word.partition("=")[2] or words[at + 1]
    return found
