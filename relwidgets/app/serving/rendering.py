"""Voilà's renderer with our template, the pictures of the notebook's folder, and an end to every page."""

import json
import re
from collections.abc import AsyncIterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jupyter_core.utils import ensure_async
from nbclient.exceptions import DeadKernelError
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from voila import handler, notebook_renderer
from voila.execute import VoilaExecutor
from voila.exporter import VoilaExporter

from .media import embed_pictures
from .secrecy import log_traceback, without_code

_TEMPLATES = Path(__file__).with_name("templates")
CARDS = jinja2.Environment(loader=jinja2.FileSystemLoader(_TEMPLATES), autoescape=True)


def install() -> None:
    """Make Voilà use these classes in this process. It has no settings for them."""
    notebook_renderer.VoilaExporter = _Exporter
    notebook_renderer.VoilaExecutor = _Executor
    handler.NotebookRenderer = _Renderer


def failure(cause: str = "") -> str:
    """The end of a page that broke off after its beginning was sent. It puts a card in the page's place."""
    card = json.dumps(CARDS.get_template("failed.html").render(cause=cause)).replace("<", r"\u003c")
    # The break may have come inside a script or a style sheet.
    return f"</script></style><script>document.documentElement.innerHTML = {card};</script>"


class _MemoryCache(jinja2.BytecodeCache):
    def __init__(self) -> None:
        self._compiled: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self._compiled.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._compiled[bucket.key] = bucket.bytecode_to_string()


_COMPILED_TEMPLATES = _MemoryCache()


class _Markdown(IPythonRenderer):
    def image(self, *args: Any, **kwargs: Any) -> str:
        """Leave the address for `embed_pictures`. nbconvert would raise for a missing attachment."""
        return super(IPythonRenderer, self).image(*args, **kwargs)


def markdown_html(source: str, anchor: str = "¶") -> str:
    return MarkdownWithMath(renderer=_Markdown(escape=False, anchor_link_text=anchor)).render(source)


class _Exporter(VoilaExporter):
    """Renders with our template, which extends Voilà's."""

    notebook_folder = ""  # below the root

    def __init__(self, **kwargs: Any) -> None:
        loader = jinja2.FileSystemLoader(_TEMPLATES)
        super().__init__(extra_loaders=[loader], template_file="dashboard.html.j2", **kwargs)
        # Each page has an exporter of its own, which would compile every template again.
        self.environment.bytecode_cache = _COMPILED_TEMPLATES

    @jinja2.pass_context
    def markdown2html(self, context: Any, source: str) -> str:
        text = markdown_html(source, self.anchor_link_text)
        root = Path(self.contents_manager.root_dir)
        return embed_pictures(text, context["cell"].get("attachments", {}), root / self.notebook_folder, root)


class _Executor(VoilaExecutor):
    async def async_start_new_kernel_client(self) -> Any:
        client = await super().async_start_new_kernel_client()
        # A spare kernel was started before its page's request was known.
        if late := getattr(self.km, "late_environment", None):
            client.execute(f"__import__('os').environ.update({late!a})", silent=True, stop_on_error=False)
        return client

    def output(self, outs: Any, msg: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        """Voilà strips tracebacks from a cell's outputs, but not from those that an Output widget keeps."""
        if self.should_strip_error():
            if msg["msg_type"] == "error" and self.output_hook_stack[msg["parent_header"].get("msg_id")]:
                log_traceback(self.log, msg["content"])
            content = without_code(msg["msg_type"], msg["content"])
            if content is None:
                return None
            msg = msg | {"content": content}
        return super().output(outs, msg, *args, **kwargs)


class _Renderer(notebook_renderer.NotebookRenderer):
    async def initialize(self, **kwargs: Any) -> None:
        # The theme comes from the address, and Voilà writes it into the page as it is.
        if not re.fullmatch(r"[\w @/-]+", kwargs.get("theme") or ""):
            kwargs["theme"] = None
        # Voilà bundles MathJax, but prefers a CDN unless both of these are None. As settings of the whole
        # server they would break every page of Notebook 7.
        self.page_config.update(fullMathjaxUrl=None, mathjaxConfig=None)
        await super().initialize(**kwargs)
        self.exporter.notebook_folder = self.cwd.strip("/")

    async def generate_content_generator(
        self, kernel_id: str | None = None, kernel_future: Any = None
    ) -> AsyncIterator[tuple[str, Any]]:
        """Voilà waits for ever for the rest of a page whose generator has raised."""
        try:
            async for text, resources in super().generate_content_generator(kernel_id, kernel_future):
                yield text.encode(errors="replace").decode(), resources  # half an emoji cannot be sent
        except Exception as error:
            self.log.exception("Could not render %s", self.notebook_path)
            await self._give_up(kernel_id)
            cause = f"{type(error).__name__}: {error}" if self.voila_configuration.show_tracebacks else ""
            yield failure(cause), self.resources

    async def _jinja_cell_generator(self, nb: Any, kernel_id: str) -> AsyncIterator[Any]:
        async for cell in super()._jinja_cell_generator(nb, kernel_id):
            if not await ensure_async(self.executor.km.is_alive()):
                raise DeadKernelError("The kernel ended while a cell ran.")
            yield cell

    async def _give_up(self, kernel_id: str | None) -> None:
        # The failure may have come before the kernel's client was made, or from the kernel's end.
        with suppress(Exception):
            await self._cleanup_resources()
        with suppress(Exception):
            await ensure_async(self.request_handler.kernel_manager.shutdown_kernel(kernel_id, now=True))
