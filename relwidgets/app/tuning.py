"""Settings for a Jupyter server that shows dashboards, as in `relwidgets lab`, on Binder or on a hub.

Installing the package applies none of them.
"""

from traitlets.config import Config

from .serving.settings import PromptConnection, tune_pages


def tune_jupyter(config: Config) -> None:
    """Tune a Jupyter server that runs Voilà as an extension."""
    tune_pages(config)
    config.ServerApp.kernel_websocket_connection_class = PromptConnection
    # A drag sends more than the 1000 messages a second at which Jupyter starts to drop them.
    config.ZMQChannelsWebsocketConnection.iopub_msg_rate_limit = 100_000
