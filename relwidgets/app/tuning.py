"""Settings for a Jupyter server that shows dashboards, as in `relwidgets lab`, on Binder or on a hub.

Installing the package applies none of them.
"""

from traitlets.config import Config

from .serving.settings import PromptConnection, tune_pages


def tune_jupyter(config: Config) -> None:
    """Tune a Jupyter server for dashboards, as `relwidgets lab` does for its own.

    A slider's messages are sent at once and are not dropped during a drag, and Voilà's pages work offline
    and tell their reader when the kernel is lost. Call it in `jupyter_server_config.py`: besides setting
    `config`, it adapts Voilà's renderer in the process that calls it.

    Parameters
    ----------
    config : traitlets.config.Config
        The server's settings, which that file knows as `c`. They are changed in place.

    Examples
    --------
    >>> from traitlets.config import Config
    >>> from relwidgets.app.tuning import tune_jupyter
    >>> c = Config()
    >>> tune_jupyter(c)
    >>> c.ZMQChannelsWebsocketConnection.iopub_msg_rate_limit
    100000
    """
    tune_pages(config)
    config.ServerApp.kernel_websocket_connection_class = PromptConnection
    # A drag sends more than the 1000 messages a second at which Jupyter starts to drop them.
    config.ZMQChannelsWebsocketConnection.iopub_msg_rate_limit = 100_000
