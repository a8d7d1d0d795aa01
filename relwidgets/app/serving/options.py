"""What the command line says about a server."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ServerOptions:
    host: str | None = None  # None serves this computer alone
    port: int | None = None  # None takes the first free one
    token: str | None = None  # None makes a random one if there is a host; "" turns it off
    open_browser: bool = True
    max_kernels: int = 40
    idle_minutes: float = 90  # a lecture, so that a projected page outlasts the talk about it
