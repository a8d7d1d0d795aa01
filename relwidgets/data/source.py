"""From a path, bytes or an open file to text, whatever saved it."""

import codecs
import os
import re
from typing import IO, Any

from relwidgets._common.errors import InputError

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any]

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Codecs that Python knows but that are not a way of saving text; some are very slow.
_NOT_FOR_FILES = {"punycode", "idna", "unicode-escape", "raw-unicode-escape", "undefined"}


def quoted(value: object, length: int = 40) -> str:
    """A user's value as it appears in a message: short, and on one line."""
    if isinstance(value, str):
        return repr(value if len(value) <= length else value[: length - 1] + "…")
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    text = " ".join(repr(value).split())
    return text if len(text) <= length else text[: length - 1] + "…"


def check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(
            f"The input is larger than the limit of {limit / 1e6:g} MB. Keep only the part that you need."
        )


def read_source(source: Source, limit: int) -> bytes | str:
    """The content, read only far enough to tell if it exceeds `limit`. A file in text mode gives text."""
    content: bytes | str
    if isinstance(source, bytes | bytearray | memoryview):
        check_size(memoryview(source).nbytes, limit)
        return bytes(source)
    if isinstance(source, str | os.PathLike):
        content = _read_path(os.path.expanduser(source), limit)
    elif hasattr(source, "read"):
        try:
            content = source.read(limit + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"The open file cannot be read ({error}). Give its path instead.") from None
    else:
        raise InputError(f"Give a path, bytes or an open file, not {quoted(source)}.")
    check_size(len(content), limit)
    return content


def _read_path(path: str, limit: int) -> bytes:
    name = quoted(path, 200)
    if os.path.isdir(path):
        raise InputError(f"{name} is a folder. Give the path of a file.")
    try:
        with open(path, "rb") as file:
            return file.read(limit + 1)
    except (OSError, ValueError) as error:
        if "\n" in path:
            raise InputError(f"{quoted(path)} is a file's content. Give the file's path instead.") from None
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot open {name}: {cause}. Check the path.") from None


def decode(content: bytes | str, encoding: str | None = None) -> tuple[str, str | None]:
    """The text with plain line ends, and the encoding if it had to be guessed."""
    guess = None
    if isinstance(content, bytes):
        encoding = next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), encoding)
        encoding = encoding or _unicode_form(content)
        if encoding is None:
            guess = _likely_encoding(content)
            content = content.decode(guess, errors="replace")
        else:
            content = _decode_as(content, encoding)
    # Joined files have byte-order marks inside them, and DOS ends a file with Ctrl-Z.
    text = (re.sub("(?m)^\ufeff+", "", content) if "\ufeff" in content else content).rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("The file holds binary data, not text. Save it again as text in UTF-8.")
    return text.replace("\r\r\n", "\r\n").replace("\r\n", "\n").replace("\r", "\n"), guess


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        if codecs.lookup(encoding).name in _NOT_FOR_FILES:
            raise LookupError
        return content.decode(encoding)
    except UnicodeError:
        raise InputError(
            f"The file is not valid {encoding} text. Set encoding to the one it has, or save it as UTF-8."
        ) from None
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"The encoding {quoted(encoding)} is unknown. Use 'utf-8', 'utf-16', 'cp1251' or 'cp1252'."
        ) from None


def _unicode_form(content: bytes) -> str | None:
    even, odd = content[0:4000:2].count(0), content[1:4000:2].count(0)
    if abs(even - odd) > min(len(content), 4000) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _likely_encoding(content: bytes) -> str:
    """Cyrillic letters stand next to each other; accented ones stand next to plain Latin letters."""
    head = content[:200_000]
    as_utf8 = head.decode("utf-8", errors="replace")
    if 3 * as_utf8.count("\ufffd") <= len(re.findall("[^\0-\x7f]", as_utf8)) > 0:
        return "utf-8"  # with a stray byte
    cyrillic = len(re.findall(rb"[\xc0-\xff](?=/?[\xc0-\xff])", head))
    western = len(re.findall(rb"[A-Za-z](?=[\xc0-\xff])|[\xc0-\xff](?=[A-Za-z])", head))
    return "cp1251" if cyrillic > western else "cp1252"
