"""A dashboard's settings as text for a URL: `1.` and then zlib-compressed JSON in URL-safe base 64.

The JSON is {"page": the dashboard's name, "values": {key: value}}. It holds every value, not only
the changed ones, so that a link survives a change of defaults. zlib's checksum reveals damage.
"""

import base64
import json
import zlib
from collections.abc import Mapping
from typing import Any

from relwidgets._common.errors import InputError

VERSION = "1"
MAX_LENGTH = 8000  # what common servers and proxies accept in a URL
_MAX_UNPACKED = 1_000_000


def encode(page: str, values: Mapping[str, Any]) -> str:
    packed = zlib.compress(json.dumps({"page": page, "values": values}, separators=(",", ":")).encode(), 9)
    case = f"{VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"
    if len(case) > MAX_LENGTH:
        raise InputError(
            f"These settings need a link of {len(case):,} characters, and the limit is {MAX_LENGTH:,}. "
            "Use less data, or hand out the data as a file."
        )
    return case


def decode(case: str) -> tuple[str, dict[str, Any]]:
    """The dashboard's name and its values."""
    if len(case) > MAX_LENGTH:
        raise InputError(f"It is longer than the limit of {MAX_LENGTH:,} characters.")
    version, _, body = case.partition(".")
    if version != VERSION and version.isdecimal() and body:
        raise InputError("It may come from a newer version of relwidgets.")
    try:
        unpacker = zlib.decompressobj()
        text = unpacker.decompress(
            base64.b64decode(body + "=" * (-len(body) % 4), b"-_", True), _MAX_UNPACKED
        )
        content = json.loads(text)
        page, values = content["page"], content["values"]
        if version == VERSION and unpacker.eof and isinstance(page, str) and isinstance(values, dict):
            return page, values
    except (ValueError, zlib.error, KeyError, TypeError, RecursionError):
        pass
    raise InputError("Part of it is missing or altered; ask for it again.")
