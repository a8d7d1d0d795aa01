"""Writing a file so that a failure leaves the one that was there whole."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from relwidgets._common.errors import InputError

from .source import quoted

Destination = str | os.PathLike[str]


def writable(path: Destination, example: str = "beam.toml") -> str:
    """The real path, or a refusal. Ask before long work whose result is to go there."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Give the path to save to, such as {example!r}, not {quoted(path)}.")
    with _explained(path):
        real = os.path.realpath(os.path.expanduser(path))
        if os.path.exists(real) and not (os.path.isfile(real) and os.access(real, os.W_OK)):
            raise OSError("it is read-only, or not a file")
        os.stat(os.path.dirname(real))
    return real


def write_whole(path: Destination, content: bytes, example: str = "beam.toml") -> None:
    real = writable(path, example)
    draft = os.path.join(os.path.dirname(real), f".{secrets.token_hex(8)}.tmp")
    with _explained(path):
        try:
            with open(draft, "xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            with suppress(OSError):
                shutil.copymode(real, draft)
            os.replace(draft, real)
        finally:
            with suppress(OSError):
                os.remove(draft)


@contextmanager
def _explained(path: Destination) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"Cannot save {quoted(os.fspath(path), 200)}: {cause}. Choose another place."
        ) from error
