"""Bytes and text from a file or from standard input."""

from __future__ import annotations

import codecs
import os
import sys
from pathlib import Path

from exact_trop.support.errors import InputError
from exact_trop.support.files import PathLike

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def source_name(path: PathLike) -> str:
    """What a message calls this file."""
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def read_bytes(path: PathLike) -> bytes:
    try:
        return sys.stdin.buffer.read() if os.fspath(path) == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def decode(content: bytes) -> str:
    """UTF-8, or UTF-16 or UTF-32 with a byte order mark. Every line ends in a line feed."""
    marked = (name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark))
    try:
        text = content.decode(next(marked, "utf-8-sig"))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: this is not UTF-8 or UTF-16 text") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
