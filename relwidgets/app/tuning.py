"""Settings for the servers that relwidgets starts: the gallery, `relwidgets lab` and Binder.

Installing the package applies none of them.
"""

from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from traitlets.config import Config
from voila import notebook_renderer
from voila.exporter import VoilaExporter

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


class _DashboardExporter(VoilaExporter):
    """Renders with our template, which extends Voilà's."""

    def __init__(self, **kwargs: Any) -> None:
        loader = jinja2.FileSystemLoader(TEMPLATES)
        super().__init__(extra_loaders=[loader], template_file="dashboard.html.j2", **kwargs)
        # Each page has an exporter of its own, which would compile every template again.
        self.environment.bytecode_cache = _COMPILED_TEMPLATES


def tune_pages(config: Config) -> None:
    """Make Voilà's pages work offline, and tell their reader when the kernel is lost."""
    config.VoilaConfiguration.extension_denylist = _LAB_ONLY_EXTENSIONS
    # A busy server reads a dashboard's hundreds of messages slowly, and would drop it after 4 s.
    config.VoilaExecutor.iopub_timeout = 300
    # Voilà has no setting for its exporter, and looks for templates only among those installed.
    notebook_renderer.VoilaExporter = _DashboardExporter


def tune_jupyter(config: Config) -> None:
    """Tune a Jupyter server that runs Voilà as an extension."""
    tune_pages(config)
    config.ServerApp.kernel_websocket_connection_class = PromptConnection
    config.ServerApp.tornado_settings.update(OFFLINE_MATHJAX)
    # A drag sends more than the 1000 messages a second at which Jupyter starts to drop them.
    config.ZMQChannelsWebsocketConnection.iopub_msg_rate_limit = 100_000
