"""Starts JupyterLab, tuned for dashboards. The settings last as long as this process."""

from jupyterlab.labapp import LabApp
from traitlets.config import Config

from relwidgets.app.tuning import tune_jupyter


def start_lab(arguments: list[str]) -> None:
    """Run JupyterLab with its own command-line `arguments` until it is stopped."""
    config = Config()
    tune_jupyter(config)
    # The news, the update check and the extension manager all need the internet.
    config.LabApp.news_url = None
    config.LabApp.check_for_updates_class = "jupyterlab.NeverCheckForUpdate"
    config.LabApp.extension_manager = "readonly"
    config.VoilaConfiguration.show_tracebacks = True  # whoever is here can run code anyway
    LabApp.initialize_server(arguments, config=config).start()
