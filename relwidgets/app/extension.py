"""The server extension, under the name that Jupyter's settings give. It only adds routes."""

from jupyter_server.serverapp import ServerApp

from .lab.routes import add_routes


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: ServerApp) -> None:
    add_routes(server)
