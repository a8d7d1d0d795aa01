"""What the gallery's server answers. It has no route that lists, reads or writes a file of the user's."""

import hmac
import re
from pathlib import Path
from typing import Any, cast
from urllib.parse import quote, unquote_plus

from jupyter_client.session import DELIM
from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.auth.identity import IdentityProvider, User
from jupyter_server.base.handlers import APIHandler, FileFindHandler, JupyterHandler
from jupyter_server.services.kernels.handlers import KernelHandler
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler
from jupyterlab_server.themes_handler import ThemesHandler
from tornado import web
from tornado.ioloop import IOLoop
from voila.handler import VoilaHandler

from . import secrecy
from .kernels import PageKernels
from .media import media_type
from .rendering import CARDS, failure
from .settings import PromptConnection
from .sockets import free_descriptors, ran_out

_HEARTBEAT = "voila_heartbeat()"  # what Voilà sends while a cell runs long
_PAGE_LEFT = (1000, 1001)  # a websocket's codes for "normal closure" and "going away"
_TRY_LATER = 1013
_SOCKET_DESCRIPTORS = 24  # six channels to the kernel take twelve


class Visitors(IdentityProvider):
    """Lets in whoever has the token, or everyone if there is none."""

    @property
    def auth_enabled(self) -> bool:
        return bool(self.token)

    def process_login_form(self, handler: web.RequestHandler) -> User | None:
        typed = handler.get_argument("password", "").encode()
        is_right = hmac.compare_digest(typed, self.token.encode())
        return self.generate_anonymous_user(handler) if is_right else None


class _Page(JupyterHandler):
    """A page for people: its errors are in plain words."""

    @property
    def kernels(self) -> PageKernels:
        return cast(PageKernels, self.kernel_manager)

    @property
    def query_without_token(self) -> str:
        """The query as it came, with its "?". The token stays out of the address bar and of copied links."""
        parts = self.request.query.split("&")
        kept = [part for part in parts if part and unquote_plus(part.partition("=")[0]) != "token"]
        return "?" + "&".join(kept) if kept else ""

    def show(self, template: str, **values: Any) -> None:
        self.set_header("Content-Type", "text/html; charset=utf-8")
        self.set_header("Cache-Control", "no-store")
        self.finish(CARDS.get_template(template).render(**values))

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        if status_code == 503 or ran_out(kwargs.get("exc_info", (None, None))[1]):
            self.set_status(503)
            self.set_header("Retry-After", "15")
            self.set_header("Connection", "close")
            self.show("full.html", places=self.kernels.open_pages)
        else:
            self.show("error.html", status=status_code)


class NotFound(_Page):
    @allow_unauthenticated
    def get(self) -> None:
        raise web.HTTPError(404)


class Home(_Page):
    """Leads to index.ipynb, or lists the notebooks of a folder that has none."""

    @web.authenticated
    def get(self) -> None:
        folder = Path(self.kernels.root_dir)
        if (folder / "index.ipynb").is_file():
            self.redirect(f"/voila/render/index.ipynb{self.query_without_token}")
        else:
            names = sorted(path.name for path in folder.glob("[!.]*.ipynb"))
            self.show("list.html", links={name.removesuffix(".ipynb"): quote(name) for name in names})


class Login(_Page):
    @allow_unauthenticated
    def get(self) -> None:
        if self.current_user:
            self._go_on()
        else:
            self.show("login.html", xsrf=self.xsrf_token.decode(), refused=False)

    @allow_unauthenticated
    def post(self) -> None:
        user = self.identity_provider.process_login_form(self)
        if user is None:
            self.set_status(401)
            self.show("login.html", xsrf=self.xsrf_token.decode(), refused=True)
        else:
            self.identity_provider.set_login_cookie(self, user)
            self._go_on()

    def _go_on(self) -> None:
        target = self.get_argument("next", "/")
        is_ours = re.fullmatch(r"/(voila/render/[!-~]*|\?[!-~]*)?", target)
        self.redirect(target if is_ours else "/")


class Dashboard(_Page, VoilaHandler):
    """Runs a notebook in a kernel of its own and sends it as a page."""

    _visitor_left = False

    @web.authenticated
    async def get(self, path: str) -> None:
        headers = self.request.headers
        if headers.get("Sec-Fetch-Site") == "cross-site" and headers.get("Sec-Fetch-Dest") != "document":
            raise web.HTTPError(403)  # another site may link here, but not fill the places unseen
        if "token" in self.request.query_arguments:
            self.redirect(self.request.path + self.query_without_token)
            return
        if not self._is_notebook(path):
            raise web.HTTPError(404)
        self.xsrf_token  # noqa: B018 (sets the cookie without which a closing page cannot free its kernel)
        async with self.kernels.seat() as seat:
            async for html in self.get_generator(path=path):
                if html.rstrip().endswith(f"{_HEARTBEAT}</script>") and (
                    self._visitor_left or str(seat.kernel_id) not in self.kernels
                ):
                    self.write(failure())
                    break
                if not self._visitor_left:
                    self.write(html)
                    self.flush()
        if self._visitor_left and seat.kernel_id:
            await self.kernels.release(seat.kernel_id)

    def on_connection_close(self) -> None:
        self._visitor_left = True

    def _is_notebook(self, path: str) -> bool:
        if not path.endswith(".ipynb") or any(part[:1] in ("", ".") for part in re.split(r"[/\\]", path)):
            return False
        try:
            return bool(self.contents_manager.file_exists(path))
        except (OSError, ValueError):
            return False


class KernelStatus(KernelHandler):
    """An open page asks this every few seconds, also while its scripts are still loading."""

    SUPPORTED_METHODS = ("GET",)

    @web.authenticated
    def get(self, kernel_id: str) -> Any:
        cast(PageKernels, self.kernel_manager).attend(kernel_id)
        return super().get(kernel_id)


class VisitorConnection(PromptConnection):
    """Sifts the kernel's messages before they are put into the form that this client asked for."""

    def handle_outgoing_message(self, stream: Any, outgoing_msg: list[Any]) -> None:
        _, (_, header, parent, metadata, content, *_) = self.session.feed_identities(outgoing_msg)
        msg_type = self.session.unpack(header)["msg_type"]
        if msg_type not in secrecy.TO_VISITORS:
            return
        if msg_type in secrecy.MAY_QUOTE_CODE and not self.websocket_handler.settings["show_tracebacks"]:
            whole = self.session.unpack(content)
            if msg_type == "error":
                secrecy.log_traceback(self.log, whole)
            shown = secrecy.without_code(msg_type, whole)
            if shown is None:
                return
            parts = [header, parent, metadata, self.session.pack(shown)]
            outgoing_msg = [DELIM, self.session.sign(parts), *parts]
        super().handle_outgoing_message(stream, outgoing_msg)


class KernelSocket(KernelWebsocketHandler):
    """Only widget messages pass: the kernel manager sifts those that come, the connection those that go."""

    async def open(self, kernel_id: str) -> None:
        if free_descriptors() < _SOCKET_DESCRIPTORS:
            self.connection = None
            self.close(_TRY_LATER)
        else:
            await super().open(kernel_id)

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        self.finish()

    def on_close(self) -> None:
        if self.connection is not None:
            super().on_close()
            # Browsers may drop a leaving page's last request, but they do close its socket in good order.
            if self.close_code in _PAGE_LEFT:
                IOLoop.current().add_callback(cast(PageKernels, self.kernel_manager).release, self.kernel_id)


class Leave(APIHandler):
    """A closing page gives its kernel back."""

    @web.authenticated
    async def post(self, kernel_id: str) -> None:
        await cast(PageKernels, self.kernel_manager).release(kernel_id)
        self.set_status(204)
        await self.finish()


class _File(FileFindHandler):
    def get_content_type(self) -> str:
        return media_type(self.absolute_path or "")

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        self.finish()


class Theme(_File, ThemesHandler):
    """The style sheets of the light and the dark theme."""


class Asset(_File):
    """Scripts, styles and fonts. Those named by their content are cached for good."""

    def set_headers(self) -> None:
        super().set_headers()
        if "v" in self.request.arguments or re.search(r"[0-9a-f]{16}", self.request.path):
            self.set_header("Cache-Control", "public, max-age=31536000, immutable")
        else:
            self.set_header("Cache-Control", "public, max-age=600")
