"""Serves a folder of notebooks as dashboards, from the first socket to the last kernel."""

import asyncio
import ipaddress
import logging
import secrets
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from relwidgets._common.errors import InputError
from relwidgets.app.console import say

from .options import ServerOptions
from .sockets import RoomySelector, ThriftyServer, allow_many_files, listen

_LOOPBACK = "127.0.0.1"
_IDLE_CONNECTION_SECONDS = 30  # a browser opens six to load a page, and then needs one
_MAX_REQUEST_BYTES = 2**16  # only the login form is posted; uploads travel by websocket
_TOKEN_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"  # none that are confused when read from a projector


def serve(folder: Path, options: ServerOptions) -> None:
    """Serve until Ctrl-C or a signal to end, then stop every kernel."""
    if not folder.is_dir():
        mend = "Name the folder that holds it." if folder.exists() else "`relwidgets copy FOLDER` makes one."
        raise InputError(f"{folder} is not a folder. {mend}")
    if next(folder.rglob("*.ipynb"), None) is None:
        raise InputError(f"{folder} holds no notebooks. `relwidgets copy FOLDER` writes the lessons there.")
    sockets = listen(options.host or _LOOPBACK, options.port)
    allow_many_files()
    logging.basicConfig(level=logging.ERROR, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
    # ZeroMQ needs a selector loop, which is not the default on Windows.
    with (
        tempfile.TemporaryDirectory(prefix="rw-", ignore_cleanup_errors=True) as scratch,
        asyncio.Runner(loop_factory=lambda: asyncio.SelectorEventLoop(RoomySelector())) as runner,
    ):
        asyncio.set_event_loop(runner.get_loop())
        runner.run(_run(folder.resolve(), scratch, sockets, options))


async def _run(folder: Path, scratch: str, sockets: list[socket.socket], options: ServerOptions) -> None:
    from . import routes  # slow, so a refusal does not wait for it

    address, port = sockets[0].getsockname()[:2]
    token = options.token if options.token is not None else _new_token() if options.host else ""
    kernels = routes.page_kernels(folder, scratch, options)
    local = ipaddress.ip_address(address).is_loopback and not token
    alone = options.host is None and not token  # a token without a host is for a tunnel or a proxy
    app = routes.application(kernels, token=token, local=local, show_tracebacks=alone)
    server = ThriftyServer(
        app, max_body_size=_MAX_REQUEST_BYTES, idle_connection_timeout=_IDLE_CONNECTION_SECONDS
    )
    server.add_sockets(sockets)
    stop = _stop_on_signals()

    own, shared = addresses(address, port, token)
    say(f"relwidgets is serving {folder}\n\n    {own}\n")
    if shared != own:
        say(f"Others open\n\n    {shared}\n")
    if token:
        say(f"The access token is {token}")
    elif options.host:
        say("There is no access token: everyone who can reach this address can open the pages.")
    say(f"Open pages are limited to {options.max_kernels}. Press Ctrl-C to stop.")
    if options.open_browser:
        threading.Thread(target=webbrowser.open, args=(own,), daemon=True).start()

    try:
        await kernels.tend(stop)
    finally:
        logging.disable()  # pages that are still loading would complain of their lost kernels
        server.stop()
        await server.close_all_connections()
        await kernels.shutdown_all(now=True)


def addresses(address: str, port: int, token: str) -> tuple[str, str]:
    """The link for this computer, and the link for others."""
    ip = ipaddress.ip_address(address)
    own = shared = f"[{address}]" if ip.version == 6 else address
    if ip.is_unspecified:
        own, shared = "[::1]" if ip.version == 6 else _LOOPBACK, socket.gethostname()
    query = f"?token={token}" if token else ""
    return f"http://{own}:{port}/{query}", f"http://{shared}:{port}/{query}"


def _new_token() -> str:
    return "-".join("".join(secrets.choice(_TOKEN_ALPHABET) for _ in range(4)) for _ in range(3))


def _stop_on_signals() -> asyncio.Event:
    stop, loop = asyncio.Event(), asyncio.get_running_loop()

    def request_stop(*_: object) -> None:
        with suppress(RuntimeError):  # a second Ctrl-C may come after the loop has closed
            loop.call_soon_threadsafe(stop.set)

    signal.signal(signal.SIGINT, request_stop)
    signal.signal(signal.SIGTERM, request_stop)
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # respect nohup
        signal.signal(signal.SIGHUP, request_stop)
    return stop
