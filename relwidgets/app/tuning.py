"""Settings for the servers that relwidgets starts: the gallery, `relwidgets lab` and Binder.

Installing the package applies none of them.
"""

from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from traitlets.config import Config

TEMPLATES = Path(__file__).with_name("templates")

# Voilà bundles MathJax, but prefers a CDN unless both of these are None.
OFFLINE_MATHJAX = {"mathjax_url": None, "mathjax_config": None}

_LAB_ONLY_EXTENSIONS = ["relwidgets", "jupyterlab_pygments", "@jupyter-notebook/lab-extension"]


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Sends each message at once. Nagle's algorithm would hold a slider's answer back for 40 ms."""

    def connect(self) -> Any:
        if self.websocket_handler.ws_connection is not None:
            self.websocket_handler.set_nodelay(True)
        return super().connect()


class _MemoryCache(jinja2.BytecodeCache):
    def __init__(self) -> None:
        self._compiled: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self._compiled.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._compiled[bucket.key] = bucket.bytecode_to_string()


_COMPILED_TEMPLATES = _MemoryCache()


class _DashboardLoader(jinja2.BaseLoader):
    """Puts our page in the place of Voilà's, without installing a template into the user's Jupyter."""

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, None, None]:
        if template != "index.html.j2":
            raise jinja2.TemplateNotFound(template)
        # Voilà makes a new environment for each page, and would compile every template again.
        environment.bytecode_cache = _COMPILED_TEMPLATES
        script = (TEMPLATES / "watch-kernel.js").read_text(encoding="utf-8")
        page = (TEMPLATES / "dashboard.html.j2").read_text(encoding="utf-8")
        return page.replace("/* watch-kernel.js */", script), None, None


def tune_pages(config: Config) -> None:
    """Make Voilà's pages work offline, and tell their reader when the kernel is lost."""
    config.VoilaConfiguration.extension_denylist = _LAB_ONLY_EXTENSIONS
    config.VoilaExporter.extra_loaders = [_DashboardLoader()]


def tune_jupyter(config: Config) -> None:
    """Tune a Jupyter server that runs Voilà as an extension."""
    tune_pages(config)
    config.ServerApp.kernel_websocket_connection_class = PromptConnection
    config.ServerApp.tornado_settings.update(OFFLINE_MATHJAX)
    # A drag sends more than the 1000 messages a second at which Jupyter starts to drop them.
    config.ZMQChannelsWebsocketConnection.iopub_msg_rate_limit = 100_000
