"""The server's sockets: finding a port, and living within what the system allows."""

import errno
import math
import os
import select
import selectors
import socket
import sys
import time
from contextlib import suppress
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.iostream import IOStream
from tornado.netutil import bind_sockets

from relwidgets._common.errors import InputError

# Hyper-V reserves ports by the hundred. The last, 0, is any that is free.
_DEFAULT_PORTS = [*range(8866, 9866), 0]
# Windows has numbers of its own for a socket's errors.
_RESERVED = (errno.EACCES, 10013)
_IN_USE = (errno.EADDRINUSE, 10048)
_EXHAUSTED = (errno.EMFILE, errno.ENFILE, errno.ENOBUFS, 10024, 10055)

_LAST_DESCRIPTORS = 8
_POLL_SECONDS = 0.005

_Ready = list[tuple[selectors.SelectorKey, int]]


def listen(host: str, port: int | None) -> list[socket.socket]:
    """Listen on `port`, or without one on the first from 8866 that is neither in use nor reserved."""
    for candidate in _DEFAULT_PORTS if port is None else [port]:
        try:
            return bind_sockets(candidate, host, backlog=1024)
        except (OSError, UnicodeError) as error:
            code = getattr(error, "errno", None)
            if code not in _RESERVED + _IN_USE:
                raise InputError(
                    f"Cannot listen on {host!r} ({error}). Give --host an address of this computer."
                ) from None
    if not port:
        raise InputError("The system gives this program no port. Check the firewall's rules for Python.")
    if code in _RESERVED:
        other = "one above 1023" if port < 1024 else "another"
        raise InputError(f"Port {port} is reserved. Choose {other} with --port, or leave that option out.")
    raise InputError(f"Port {port} is in use. Stop the program that has it, or choose another with --port.")


def allow_many_files() -> None:
    """Each page costs the server some twenty descriptors, and macOS allows 256 unless asked."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 10240 if hard == resource.RLIM_INFINITY else min(hard, 10240)
        if 0 <= soft < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def free_descriptors() -> float:
    """How many more files and sockets this process may open. ZeroMQ aborts it if it finds none."""
    if sys.platform == "win32":
        return math.inf
    import resource

    allowed = resource.getrlimit(resource.RLIMIT_NOFILE)[0]
    try:
        return math.inf if allowed < 0 else allowed - len(os.listdir("/dev/fd"))
    except OSError as error:
        return 0 if ran_out(error) else math.inf


def ran_out(error: BaseException | None) -> bool:
    """Whether this error, the system's or ZeroMQ's, says that there are no more sockets."""
    return getattr(error, "errno", None) in _EXHAUSTED


class ThriftyServer(HTTPServer):
    """Leaves the last descriptors alone. Without one, Tornado would try to accept in an endless loop."""

    def handle_stream(self, stream: IOStream, address: Any) -> None:
        if free_descriptors() < _LAST_DESCRIPTORS:
            stream.close()
        else:
            super().handle_stream(stream, address)


class RoomySelector(selectors.DefaultSelector):
    """Watches any number of sockets. On Windows one call takes 512, and one more ends the event loop."""

    def select(self, timeout: float | None = None) -> _Ready:
        try:
            return super().select(timeout)
        except ValueError:
            ready = _ready_now(list(self.get_map().values()))
        if not ready:  # no call can wait for them all, so the loop asks again shortly
            time.sleep(_POLL_SECONDS if timeout is None else min(max(timeout, 0), _POLL_SECONDS))
        return ready


def _ready_now(keys: list[selectors.SelectorKey]) -> _Ready:
    reading = [key.fd for key in keys if key.events & selectors.EVENT_READ]
    writing = [key.fd for key in keys if key.events & selectors.EVENT_WRITE]
    try:
        # Windows reports a failed connection in the third list.
        readable, writable, failed = map(set, select.select(reading, writing, writing, 0))
    except ValueError:
        if len(keys) == 1:
            raise
        return _ready_now(keys[::2]) + _ready_now(keys[1::2])
    writable |= failed
    events = (
        (key, selectors.EVENT_READ * (key.fd in readable) | selectors.EVENT_WRITE * (key.fd in writable))
        for key in keys
    )
    return [(key, mask) for key, mask in events if mask]
