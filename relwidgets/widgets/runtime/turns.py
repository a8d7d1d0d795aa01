"""How slow work takes turns with the controls: in threads or, in a browser, on its one event loop."""

import asyncio
import sys
import threading
import time
from collections.abc import Callable

from relwidgets._common.interrupt import Cancelled, checkpoint

Work = Callable[[], None]
_SLICE = 0.02  # seconds of slow work between two looks at the page's messages


class Postponed(Cancelled):
    """Unwinds work that must make room and cannot be paused. It starts again later."""


class Threads:
    def later(self, delay: float, work: Work) -> None:
        timer = threading.Timer(delay, work)
        timer.name, timer.daemon = "relwidgets", True
        timer.start()

    def pause(self, seconds: float) -> None:
        """From slow work: let the page go first."""
        time.sleep(seconds)

    def give_way(self) -> None:
        """From slow work, often. The interpreter switches threads by itself."""

    def sleep(self, seconds: float) -> None:
        """From a script that waits for the slow work."""
        time.sleep(seconds)


class EventLoop(Threads):
    """With JSPI a call can be suspended. Without it, the work is abandoned when a message is waiting."""

    def __init__(self) -> None:
        self.is_wanted_elsewhere: Callable[[], bool] = lambda: False  # whoever runs the page may know
        self._due: dict[Work, float] = {}
        self._looked = 0.0
        self._is_waited_for = False
        self._block, time.sleep = time.sleep, self._doze  # type: ignore[assignment]

    def later(self, delay: float, work: Work) -> None:
        def once() -> None:
            if self._due.pop(once, None) is not None:
                self._looked = time.monotonic()
                work()

        self._due[once] = time.monotonic() + delay
        asyncio.get_event_loop().call_later(delay, once)

    def _suspend(self, seconds: float) -> bool:
        from pyodide.ffi import can_run_sync, run_sync

        if is_possible := can_run_sync() and not self._is_waited_for:
            run_sync(asyncio.sleep(seconds))
        return is_possible

    def pause(self, seconds: float) -> None:
        if not self._suspend(seconds):
            raise Postponed

    def give_way(self) -> None:
        if time.monotonic() - self._looked > _SLICE and not self._is_waited_for:
            if not self._suspend(0) and self.is_wanted_elsewhere():
                raise Postponed
            self._looked = time.monotonic()

    def sleep(self, seconds: float) -> None:
        self._is_waited_for = True
        try:
            self._block(seconds)
            for work in [work for work, due in self._due.items() if due <= time.monotonic()]:
                work()
        finally:
            self._is_waited_for = False

    def _doze(self, seconds: float) -> None:
        """In place of time.sleep, which in slow work would hold up the controls."""
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self._block(min(left, _SLICE / 4))
            checkpoint()


TURNS = EventLoop() if sys.platform == "emscripten" else Threads()
