"""The gallery's kernels: one for each open page, a cap on them all, and spares that are ready to go."""

import asyncio
import os
import sys
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, cast

import voila
import zmq
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.provisioning import LocalProvisioner
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager, ServerKernelManager
from jupyter_server.utils import ApiPath
from tornado.web import HTTPError
from traitlets import Float, Integer

from .sockets import free_descriptors

_KERNEL = "python3"
_SPARES = 2  # one for the gallery, and one for the lesson that is chosen from it
_QUIET_SECONDS = 3  # a spare that starts sooner after another kernel would slow that one's page down
_PAGE_DESCRIPTORS = 40  # while it loads; about half as many afterwards
_KEPT_DESCRIPTORS = 40  # for the pages that are open, and for telling others that there is no room
_PRELOAD = "--IPKernelApp.exec_lines=__import__('relwidgets.app.serving.preload');"

# A class shares the cores, and each further thread or malloc arena costs every kernel memory.
_ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
    "MALLOC_ARENA_MAX": "2",
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or older kernels warn of their debugger at every start
}


class OwnPython(KernelSpecManager):
    """Offers only the Python that runs the server. The user's own "python3" kernel may lack relwidgets."""

    def find_kernel_specs(self) -> dict[str, str]:
        return {_KERNEL: ""}

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        launch = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        # Kernels that share a history file wait for each other's locks.
        argv = [*launch, "--HistoryManager.enabled=False"]
        return KernelSpec(argv=argv, env=_ENVIRONMENT, display_name="Python 3", language="python")


@dataclass(eq=False)
class Seat:
    """One page's claim on a kernel."""

    kernel_id: str | None = None
    loading: bool = True
    last_attended: float = field(default_factory=time.monotonic)


_seat: ContextVar[Seat] = ContextVar("seat")


class PageKernels(AsyncMappingKernelManager):
    """Hands kernels to pages and takes them back."""

    max_kernels = Integer(help="Pages and spares together.")
    idle_seconds = Float(help="How long an open page keeps a kernel that it does not use.")
    max_bytes = Integer(0, help="The memory that one kernel may ask for, on Linux. 0 is no limit.")
    absent_seconds = Float(90, help="How long a kernel waits for a page that is not connected.")

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self._seats: set[Seat] = set()
        self._spares: list[str] = []
        self._last_start = -float("inf")
        self.context.set(zmq.MAX_SOCKETS, self.context.get(zmq.SOCKET_LIMIT))  # 1023 serve only 170 pages

    @property
    def open_pages(self) -> int:
        return len(self._seats)

    @asynccontextmanager
    async def seat(self) -> AsyncIterator[Seat]:
        """Hold a place while a page is rendered. The place then lasts as long as the page's kernel."""
        if len(self._seats) >= self.max_kernels or not self._has_sockets_for_page():
            raise HTTPError(503)
        seat = Seat()
        self._seats.add(seat)
        _seat.set(seat)
        try:
            yield seat
        finally:
            seat.loading = False
            seat.last_attended = self._last_start = time.monotonic()
            if seat.kernel_id is None:
                self._seats.discard(seat)

    async def start_kernel(self, *, path: ApiPath | None = None, **kwargs: Any) -> str:  # type: ignore[override]
        """Voilà calls this for a page. Spares run in the top folder, so they suit only its notebooks."""
        kernel_id = None if path else await self._take_spare()
        if kernel_id is None:
            if self._spares and len(self._seats) + len(self._spares) > self.max_kernels:
                await self.release(self._spares[-1])
            kernel_id = await super().start_kernel(path=path, **kwargs)
        else:
            # The renderer sets these before the first cell: QUERY_STRING and whatever else Voilà adds.
            request = {str(name): text for name, text in kwargs["env"].items() if os.getenv(name) != text}
            cast(Any, self._kernel(kernel_id)).late_environment = request
        self._kernel(kernel_id).last_activity = datetime.now(UTC)
        _seat.get().kernel_id = kernel_id
        self._limit_memory(kernel_id)
        return kernel_id

    async def release(self, kernel_id: str) -> None:
        """Stop a kernel, if it still runs, and free its place."""
        held = kernel_id in self._spares or any(seat.kernel_id == kernel_id for seat in self._seats)
        self._seats = {seat for seat in self._seats if seat.kernel_id != kernel_id}
        self._spares = [spare for spare in self._spares if spare != kernel_id]
        if held and kernel_id in self:
            # A page has nothing to save, and a running simulation would delay a polite shutdown.
            await super().shutdown_kernel(kernel_id, now=True)

    async def shutdown_kernel(self, kernel_id: str, *_: Any, **__: Any) -> None:  # type: ignore[override]
        """The renderer calls this for a page that has failed."""
        await self.release(kernel_id)

    def attend(self, kernel_id: str) -> None:
        """Note that this kernel's page is still there, though it may be too slow to have connected."""
        for seat in self._seats:
            if seat.kernel_id == kernel_id:
                seat.last_attended = time.monotonic()

    async def tend(self, stop: asyncio.Event) -> None:
        """Until `stop` is set, take back the kernels that nobody uses and keep spares ready."""
        while not stop.is_set():
            try:
                for kernel_id in [*self._spares, *(seat.kernel_id for seat in self._seats)]:
                    if kernel_id and not await self._is_wanted(kernel_id):
                        await self.release(kernel_id)
                if self._has_room_for_spare():
                    await self._add_spare()
            except Exception:
                self.log.exception("Could not tend the kernels")
            await asyncio.sleep(0.5)

    def _kernel(self, kernel_id: str) -> ServerKernelManager:
        return cast(ServerKernelManager, self.get_kernel(kernel_id))

    def _limit_memory(self, kernel_id: str) -> None:
        if sys.platform == "linux" and self.max_bytes:
            import resource

            pid = cast(LocalProvisioner, self._kernel(kernel_id).provisioner).pid
            # The kernel may have died already, or be under a stricter limit.
            with suppress(OSError):
                if pid and not 0 <= resource.prlimit(pid, resource.RLIMIT_DATA)[0] < self.max_bytes:
                    resource.prlimit(pid, resource.RLIMIT_DATA, (self.max_bytes, self.max_bytes))

    async def _is_wanted(self, kernel_id: str) -> bool:
        if kernel_id not in self or not await self._kernel(kernel_id).is_alive():
            return False
        seat = next((seat for seat in self._seats if seat.kernel_id == kernel_id), None)
        if seat is None:
            return True
        if seat.loading or self.kernel_model(kernel_id)["connections"] > 0:
            seat.last_attended = time.monotonic()
        idle = (datetime.now(UTC) - self._kernel(kernel_id).last_activity).total_seconds()
        return idle < self.idle_seconds and time.monotonic() - seat.last_attended < self.absent_seconds

    def _has_sockets_for_page(self) -> bool:
        coming = sum(not self._kernel_connections.get(seat.kernel_id or "") for seat in self._seats)
        return free_descriptors() >= _KEPT_DESCRIPTORS + _PAGE_DESCRIPTORS * (coming + 1)

    def _has_room_for_spare(self) -> bool:
        return (
            len(self._spares) < min(_SPARES, self.max_kernels - len(self._seats))
            and not any(seat.loading for seat in self._seats)
            and time.monotonic() - self._last_start > _QUIET_SECONDS
            and self._has_sockets_for_page()
        )

    async def _add_spare(self) -> None:
        self._last_start = time.monotonic()
        environment = os.environ | {"SERVER_SOFTWARE": f"voila/{voila.__version__}"}
        kernel_id = await super().start_kernel(
            path=ApiPath(""), kernel_name=_KERNEL, env=environment, extra_arguments=[_PRELOAD]
        )
        self._spares.append(kernel_id)
        if len(self._seats) + len(self._spares) > self.max_kernels:  # a page came meanwhile
            await self.release(kernel_id)

    async def _take_spare(self) -> str | None:
        while self._spares:
            kernel_id = self._spares.pop(0)
            if await self._kernel(kernel_id).is_alive():
                return kernel_id
            await super().shutdown_kernel(kernel_id, now=True)
        return None
