"""Reading users' text files, and writing files whole or not at all."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import tomli  # The standard library's parser, compiled: a quote reads some twenty files.

from selector.errors import InputError, Problem

MAX_TEXT_BYTES = 5_000_000


def decode(data: bytes) -> str:
    """Text as editors save it: UTF-8 or UTF-16 with or without a byte-order mark, else cp1252."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1252")
        # Damaged UTF-8, or a code page of another script, would read as garbage.
        if not data.decode("utf-8", "ignore").isascii() or re.search(r"[^\x00-\x7f]{4}", text):
            raise
        return text


def read_text(path: Path) -> str:
    """A small text file (a spec, rules, rates), with composed accents and plain line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
        if len(data) > MAX_TEXT_BYTES:
            raise InputError(
                Problem(str(path), "", "is larger than 5 MB", "Check that it is the right file.")
            )
        text = decode(data)
    except OSError as error:
        raise InputError(
            Problem(str(path), "", f"cannot be read ({error.strerror})", "Check the path.")
        ) from None
    except UnicodeError:
        raise InputError(
            Problem(str(path), "", "is not text in UTF-8, UTF-16 or Windows-1252", "Save it as UTF-8 text.")
        ) from None
    return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def read_toml(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        return tomli.loads(text)
    except tomli.TOMLDecodeError as error:
        _, _, place = str(error).partition("(at line ")
        line = text.split("\n")[int(place.split(",")[0]) - 1].strip()[:100] if place else ""
        raise InputError(
            Problem(
                str(path),
                f"`{line}`" if line else "",
                f"is not valid TOML: {error}",
                "Write each key once, as name = value, with text, units and decimal commas in straight "
                'quotes: power = "5,5 kW".',
            )
        ) from None


def write_files(folder: Path, contents: Mapping[str, bytes], *, remove: Iterable[str] = ()) -> list[Path]:
    """Write every file beside its place first, then swap them in, so a failure leaves none half written."""
    staged = {folder / name: folder / f".{name}.{os.getpid()}.tmp" for name in contents}
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for (target, draft), data in zip(staged.items(), contents.values(), strict=True):
            if target.exists():
                target.open("r+b").close()  # A workbook open in Excel refuses here, before any swap.
            draft.write_bytes(data)
        for target, draft in staged.items():
            draft.replace(target)
        for name in remove:
            target = folder / name
            target.unlink(missing_ok=True)
    except OSError as error:
        for draft in staged.values():
            if draft.exists():
                draft.unlink()
        raise InputError(
            Problem(
                str(target),
                "",
                f"cannot be written ({error.strerror})",
                "Close it if another program has it open, or choose another place.",
            )
        ) from None
    return list(staged)
