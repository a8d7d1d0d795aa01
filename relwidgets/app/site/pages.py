"""A notebook that has been run, as HTML."""

import html
import re
from collections.abc import Collection, Mapping
from pathlib import Path, PurePosixPath
from posixpath import normpath
from typing import Any
from urllib.parse import unquote

import jinja2
from nbconvert.filters import strip_ansi

from relwidgets.app.serving.media import embed_pictures
from relwidgets.app.serving.rendering import markdown_html

from .kernel.shell import WIDGET
from .running import Run

_TEMPLATE = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True, trim_blocks=True
).get_template("page.html.j2")
_NOTEBOOK_LINK = re.compile(r"""(?<=href=["'])([^"':?#]+)\.ipynb(?=["'?#])""")


def page_html(run: Run, root: Path, names: Collection[str], **parts: Any) -> str:
    """`names` are the site's pages, and `parts` what the template asks for besides the cells."""
    folder = PurePosixPath(run.name).parent

    def text(source: str, attachments: Mapping[str, Any]) -> str:
        return embed_pictures(markdown_html(source), attachments, root / folder, root)

    def output(out: Any) -> str:
        data = out.get("data", {})
        if WIDGET in data:
            return f'<div class="rw-place"><div inert>{run.stills[data[WIDGET]["model_id"]]}</div></div>'
        if "text/markdown" in data and "text/html" not in data:
            return f'<div class="jp-RenderedMarkdown">{text(data["text/markdown"], {})}</div>'
        return f'<div class="rw-output">{_output_html(out)}</div>'

    def relinked(link: re.Match[str]) -> str:
        target = normpath(folder / unquote(html.unescape(link[1])))
        return f"{link[1]}.html" if target in names or target == "index" else link[0]

    cells = []
    for cell in run.notebook.cells:
        if cell.cell_type == "markdown":
            cells.append(
                f'<div class="jp-RenderedMarkdown">{text(cell.source, cell.get("attachments", {}))}</div>'
            )
        # Warnings quote the code, and the paths of this computer.
        elif outputs := [out for out in cell.get("outputs", ()) if out.get("name") != "stderr"]:
            cells.append("".join(map(output, outputs)))
    return _TEMPLATE.render(
        title=title_of(run),
        cells=[_NOTEBOOK_LINK.sub(relinked, cell) for cell in cells],
        root="../" * len(folder.parts) or "./",
        **parts,
    )


def title_of(run: Run) -> str:
    texts = "\n".join(cell.source for cell in run.notebook.cells if cell.cell_type == "markdown")
    heading = re.search(r"(?m)^# +(.+)", texts)
    return str(
        run.notebook.metadata.get("title") or (heading[1] if heading else PurePosixPath(run.name).name)
    )


def _output_html(out: Any) -> str:
    data = out.get("data", {})
    for kind in ("text/html", "image/svg+xml"):
        if kind in data:
            return data[kind]
    for kind in ("image/png", "image/jpeg", "image/gif"):
        if kind in data:
            return f'<img alt="" src="data:{kind};base64,{data[kind].strip()}">'
    if "text/latex" in data:
        return html.escape(data["text/latex"])
    return f'<pre tabindex="0">{html.escape(strip_ansi(out.get("text") or data.get("text/plain", "")))}</pre>'
