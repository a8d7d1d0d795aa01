"""The gallery's web application: Voilà's renderer behind as few routes as a dashboard needs."""

import os
import secrets
from pathlib import Path
from typing import Any

from jupyter_server.auth.authorizer import AllowAllAuthorizer
from jupyter_server.services.contents.filemanager import FileContentsManager
from tornado import web
from traitlets.config import Config
from voila.configuration import VoilaConfiguration
from voila.paths import collect_static_paths, collect_template_paths
from voila.utils import get_data_dir, get_voila_labextensions_path

from . import handlers, secrecy
from .kernels import OwnPython, PageKernels
from .options import ServerOptions
from .settings import tune_pages

MAX_MESSAGE_BYTES = 8 * 2**20  # the dashboards' 5 MB upload, even as base64; watch-kernel.js has it too
_VISITOR_BYTES = 2 * 2**30

_KERNEL_ID = r"(?P<kernel_id>\w+-\w+-\w+-\w+-\w+)"
_TEMPLATE = (["voila", "nbconvert"], "lab")


def page_kernels(folder: Path, scratch: str, options: ServerOptions) -> PageKernels:
    """The kernels for the notebooks in `folder`, with their connection files in `scratch`."""
    config = Config()
    # A restarted kernel has lost its widgets, so the page offers a reload instead.
    config.KernelManager.autorestart = False
    # Kernels that start together can race for a TCP port. A socket file's path is limited to 103 bytes.
    if os.name == "posix" and len(os.fsencode(scratch)) < 50:
        config.KernelManager.transport = "ipc"
    return PageKernels(
        config=config,
        root_dir=str(folder),
        connection_dir=scratch,
        kernel_spec_manager=OwnPython(),
        allowed_message_types=secrecy.FROM_VISITORS,
        kernel_info_timeout=300,
        max_kernels=options.max_kernels,
        max_bytes=0 if options.host is None else _VISITOR_BYTES,
        idle_seconds=60 * options.idle_minutes,
    )


def application(kernels: PageKernels, *, token: str, local: bool, show_tracebacks: bool) -> web.Application:
    """With `local`, a request must name this computer as its host, which defeats DNS rebinding."""
    config = _config(show_tracebacks)
    visitors = handlers.Visitors(token=token, cookie_options={"samesite": "Lax"})
    return web.Application(
        _routes(config),
        default_handler_class=handlers.NotFound,
        config=config,
        base_url="/",
        login_url="/login",
        headers={"Content-Security-Policy": "frame-ancestors 'self'"},
        allow_remote_access=not local,
        cookie_secret=secrets.token_bytes(32),
        identity_provider=visitors,
        authorizer=AllowAllAuthorizer(identity_provider=visitors),
        kernel_manager=kernels,
        kernel_spec_manager=kernels.kernel_spec_manager,
        kernel_websocket_connection_class=handlers.VisitorConnection,
        show_tracebacks=show_tracebacks,
        websocket_max_message_size=MAX_MESSAGE_BYTES,
        contents_manager=FileContentsManager(root_dir=kernels.root_dir, config=config),
        config_manager=None,
        log_function=lambda handler: None,  # addresses may hold the token
    )


def _config(show_tracebacks: bool) -> Config:
    config = Config()
    tune_pages(config)
    config.VoilaConfiguration.allow_template_override = "NO"
    config.VoilaConfiguration.show_tracebacks = show_tracebacks
    config.VoilaExecutor.startup_timeout = 300  # a whole class may arrive in the same second
    config.VoilaExecutor.cell_error_instruction = secrecy.WHERE_TO_LOOK
    # The limits guard a notebook against runaway printing. Here they would drop a drag's updates.
    config.ZMQChannelsWebsocketConnection.limit_rate = False
    # Served notebooks are never signed, so leave the user's store of signatures alone.
    config.NotebookNotary.db_file = ":memory:"
    config.NotebookNotary.secret = secrets.token_bytes(32)
    return config


def _routes(config: Config) -> list[Any]:
    extensions = get_voila_labextensions_path()
    static = {"path": collect_static_paths(*_TEMPLATE)}
    themes = {
        "themes_url": "/voila/api/themes",
        "path": os.path.join(get_data_dir(), "themes"),
        "labextensions_path": extensions,
    }
    dashboard = {
        "template_paths": collect_template_paths(*_TEMPLATE, prune=True),
        "config": config,
        "voila_configuration": VoilaConfiguration(config=config),
    }
    return [
        (r"/(?:voila/?|voila/render/?)?", handlers.Home),
        (r"/login", handlers.Login),
        (r"/voila/render/(.*)", handlers.Dashboard, dashboard),
        (rf"/api/kernels/{_KERNEL_ID}", handlers.KernelStatus),
        (rf"/api/kernels/{_KERNEL_ID}/channels", handlers.KernelSocket),
        (rf"/voila/api/shutdown/{_KERNEL_ID}", handlers.Leave),
        (r"/voila/api/themes/(.*)", handlers.Theme, themes),
        (r"/voila/(?:templates/lab/)?static/(.*)", handlers.Asset, static),
        (r"/voila/labextensions/(.*)", handlers.Asset, {"path": extensions}),
    ]
