"""The `selector` command: a thin shell over the API."""

import gc
import io
import os
import signal
import sys

from selector.cli.warming import warming
from selector.errors import SelectorError


def main() -> None:
    # Nothing here multiplies matrices, and a command makes little cyclic garbage: neither BLAS's threads nor
    # frequent collections, nor a last one at exit, would repay their time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Looking for plugins reads every installed package's list.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    gc.set_threshold(200_000)
    for stream in (sys.stdout, sys.stderr):  # A Windows pipe has no Greek letters, nor every user's.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    if sys.argv[1:2] in (["batch"], ["sweep"]):  # So that they remove their drafts.
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with warming(sys.argv[1:]):
            from selector.cli.commands import make_app

            make_app("".join(sys.argv[1:2]))()
    except SelectorError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_code)
    finally:
        gc.freeze()
