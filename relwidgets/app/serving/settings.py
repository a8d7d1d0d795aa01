"""The settings that pages need from any server, be it ours or Jupyter's."""

from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from traitlets.config import Config

from . import rendering

_LAB_ONLY_EXTENSIONS = ["relwidgets", "jupyterlab_pygments", "@jupyter-notebook/lab-extension"]


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Sends each message at once. Nagle's algorithm would hold a slider's answer back for 40 ms."""

    def connect(self) -> Any:
        if self.websocket_handler.ws_connection is not None:
            self.websocket_handler.set_nodelay(True)
        return super().connect()


def tune_pages(config: Config) -> None:
    """Make Voilà's pages work offline, and tell their reader when the kernel is lost."""
    config.VoilaConfiguration.extension_denylist = _LAB_ONLY_EXTENSIONS
    # A busy server reads a dashboard's hundreds of messages slowly, and would drop it after 4 s.
    config.VoilaExecutor.iopub_timeout = 300
    rendering.install()
