"""Text files as people save them, in whatever encoding their editor chose."""

import codecs
from pathlib import Path

from .errors import InputError

MOST_BYTES = 100_000_000  # the elements of everything in orbit take a third of this, as XML
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the file's name") from None
    if len(data) > MOST_BYTES:
        raise InputError(
            f"{path} is over {MOST_BYTES // 10**6} MB, too large for a text file; check its name"
        )
    return decode_text(data)


def decode_text(data: bytes) -> str:
    """With plain line ends and spaces, and no byte-order marks, which joined files have in mid-text too."""
    text = data.decode(_encoding(data), errors="replace")
    for old, new in (("\ufeff", ""), ("\x1a", ""), ("\xa0", " "), ("\r\n", "\n"), ("\r", "\n")):
        text = text.replace(old, new)
    return text


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if 0 in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
