"""What the JupyterLab plugin asks of the server: the list of pages, a copy of one, and a workbench."""

import asyncio
import posixpath
from dataclasses import asdict
from typing import Any

import nbformat
from jupyter_core.utils import ensure_async
from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from tornado import web

from relwidgets._common.errors import suggestion
from relwidgets.app import notebooks
from relwidgets.lessons.pages import NOTEBOOKS, PAGES

_KERNEL = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}


class _Handler(APIHandler):
    auth_resource = "contents"

    def initialize(self, writing: asyncio.Lock) -> None:
        self._writing = writing

    def field(self, name: str) -> str:
        body = self.get_json_body()
        value = body.get(name) if isinstance(body, dict) else None
        if not isinstance(value, str) or "\0" in value:
            raise web.HTTPError(400, "The request needs the text field %r.", name)
        return value.strip("/")

    async def provide(self, path: str, notebook: nbformat.NotebookNode) -> None:
        """Save `notebook` at `path` unless something is there, and reply with what is there now."""
        contents = self.contents_manager
        # Refuses a folder that is missing, hidden or outside the root.
        await ensure_async(contents.get(posixpath.dirname(path), content=False, type="directory"))
        async with self._writing:
            if not await ensure_async(contents.exists(path)):
                await ensure_async(contents.save({"type": "notebook", "content": notebook}, path))
        present = await ensure_async(contents.get(path, type="notebook"))
        await self.finish({"path": present["path"], "pristine": _code(present["content"]) == _code(notebook)})


class _Pages(_Handler):
    @web.authenticated
    @authorized
    async def get(self) -> None:
        await self.finish({"pages": [asdict(page) for page in PAGES]})


class _Copy(_Handler):
    @web.authenticated
    @authorized
    async def post(self) -> None:
        name, folder = self.field("name"), self.field("folder")
        if name not in NOTEBOOKS:
            raise web.HTTPError(404, "There is no page %r. %s", name, suggestion(name, NOTEBOOKS))
        notebook = nbformat.read(notebooks.folder() / f"{name}.ipynb", as_version=4)
        await self.provide(posixpath.join(folder, f"{name}.ipynb"), notebook)


class _Workbench(_Handler):
    @web.authenticated
    @authorized
    async def post(self) -> None:
        path = self.field("path")
        stem, suffix = posixpath.splitext(path)
        if suffix.lower() != ".toml":
            raise web.HTTPError(400, "%s is not a problem file. Their names end with .toml.", path)
        await ensure_async(self.contents_manager.get(path, content=False, type="file"))
        await self.provide(f"{stem}-workbench.ipynb", _workbench_notebook(posixpath.basename(path)))


def _workbench_notebook(file_name: str) -> nbformat.NotebookNode:
    # repr makes any name a string literal, whatever quotes or line breaks it holds.
    code = f"from relwidgets.lessons import workbench\n\nworkbench.dashboard({file_name!r})"
    metadata = {"kernelspec": _KERNEL, "title": "Workbench"}
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=metadata)


def _code(notebook: dict[str, Any]) -> list[str]:
    return [cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code" and cell["source"]]


def add_routes(server: ServerApp) -> None:
    shared = {"writing": asyncio.Lock()}
    routes = {"pages": _Pages, "copy": _Copy, "workbench": _Workbench}
    base = url_path_join(server.base_url, "relwidgets")
    server.web_app.add_handlers(".*$", [(f"{base}/{name}", route, shared) for name, route in routes.items()])
