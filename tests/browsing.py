"""Starting servers and browsers, for the tests and the benchmarks."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import nbformat
import psutil

ROOT = Path(__file__).resolve().parents[1]
RELWIDGETS = (sys.executable, "-m", "relwidgets.app")
PATIENCE = 90  # seconds; only a failing test waits so long
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_NOT_LOOPBACK = re.compile(r"^(http|ws)s?://(?!(127\.\d+\.\d+\.\d+|localhost|\[::1\])[:/])")
# anywidget says so after 2 s on a busy computer. The page works all the same, as test_pages.py shows.
_SLOW_START = "[anywidget] Failed to initialize model."

# A page that uses each kind of widget that the toolkit does, and loads faster than a lesson.
SMALL_PAGE = """\
import anywidget, bqplot, ipywidgets

class Badge(anywidget.AnyWidget):
    _esm = "export default { render({ el }) { el.className = 'badge'; el.textContent = 'ready'; } }"

slider, square = ipywidgets.IntSlider(3), ipywidgets.HTML("9").add_class("square")
line = bqplot.Lines(x=[0, 1], y=[0, 3], scales={"x": bqplot.LinearScale(), "y": bqplot.LinearScale()})
slider.observe(lambda change: setattr(square, "value", str(change.new**2)), "value")
ipywidgets.VBox([slider, square, Badge(), ipywidgets.FileUpload(), bqplot.Figure(marks=[line])])
"""


def find_chromium():
    return next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)


def launch_browser(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=CHROMIUM_FLAGS)


def lacking(reason):
    """A test skips where a program is missing, but not in CI."""
    import pytest

    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@contextmanager
def offline_page(browser, **context_options):
    """A new visitor's page. `page.outside` lists the requests that were aborted for leaving this computer,
    and `page.errors` the uncaught exceptions and console errors."""
    context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **context_options})
    context.set_default_timeout(PATIENCE * 1000)
    page = context.new_page()
    page.outside, page.errors = [], []
    context.route(_NOT_LOOPBACK, lambda route: (page.outside.append(route.request.url), route.abort()))

    def note(error):
        if _SLOW_START not in error:
            page.errors.append(error)

    page.on("pageerror", lambda error: note(str(error)))
    page.on("console", lambda message: message.type == "error" and note(message.text))
    try:
        yield page
    finally:
        for tab in context.pages:  # leave as a visitor does, so that the kernel is given back
            with suppress(Exception):
                tab.goto("about:blank", timeout=5000)
        context.close()


def wait_until(condition, what="the condition", timeout=PATIENCE):
    """Poll `condition` and return its first true value."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.1)
    return value


def write_notebook(path, *cells):
    """A cell that starts with "# " is Markdown, any other is code."""
    new = nbformat.v4
    made = [(new.new_markdown_cell if cell.startswith("# ") else new.new_code_cell)(cell) for cell in cells]
    nbformat.write(new.new_notebook(cells=made, metadata={"kernelspec": KERNEL}), path)


def write_picture(path, width):
    """A picture that can be told from others by its width."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="9"/>', encoding="utf-8")


@dataclass
class Server:
    process: subprocess.Popen
    log: Path
    url: str = ""  # ends with "/"
    token: str = ""

    def output(self):
        return self.log.read_text(encoding="utf-8", errors="replace")

    def page_url(self, name):
        return f"{self.url}voila/render/{name}.ipynb"

    def socket_url(self, kernel):
        return f"ws{self.url[4:]}api/kernels/{kernel}/channels"

    def kernels(self):
        """The living kernel processes, spares included."""
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with suppress(psutil.Error):
                if "ipykernel_launcher" in child.cmdline():
                    found.append(child)
        return found


@contextmanager
def running(*command, **popen_options):
    """Run a server until the block ends. It is ready once it has printed its link."""
    with tempfile.TemporaryDirectory() as scratch, open(Path(scratch, "log"), "wb") as log:
        process = subprocess.Popen(
            [str(part) for part in command],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=subprocess.STDOUT,
            **popen_options,
        )
        server = Server(process, Path(log.name))

        def link():
            assert process.poll() is None, f"The server ended:\n{server.output()}"
            return re.search(
                r"(http://127\.[\d.]+:[1-9]\d*/\S*?)(?:lab)?(?:\?token=(\S+))?\s", server.output()
            )

        try:
            server.url, server.token = wait_until(link, "the server's link").groups("")
            yield server
        finally:
            process.send_signal(signal.SIGTERM)
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def serving(*arguments, **popen_options):
    """`relwidgets ARGUMENTS` on a free port: `with serving("serve", folder) as server: ...`."""
    return running(*RELWIDGETS, *arguments, "--no-browser", "--port", "0", **popen_options)


def altered_server(change, *arguments, **popen_options):
    """Like `serving`, in a Python that has first run the code `change`, to imitate another system."""
    code = f"{change}\nfrom relwidgets.app import cli\nexit(cli.main())"
    return running(sys.executable, "-c", code, *arguments, "--no-browser", "--port=0", **popen_options)


def kernel_id(html):
    return re.search(r'"kernelId": "([\w-]+)"', html)[1]


def private_jupyter(home):
    """An environment in which Jupyter neither reads nor writes the user's own settings."""
    names = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    inherited = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    return inherited | {name: str(Path(home, name.lower())) for name in names}


@contextmanager
def jupyter_lab(*command, home, cwd, base_url="/"):
    """Run a command that starts JupyterLab, with a token, on loopback, without its calls to the internet."""
    with socket.create_server(("127.0.0.1", 0)) as free:  # older servers print "--port=0" as port 0
        port = free.getsockname()[1]
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
        f"--ServerApp.base_url={base_url}",
    ]
    options += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with running(*command, *options, cwd=cwd, env=private_jupyter(home)) as server:
        yield server


def fetch(url, *, data=None, method=None, **headers):
    """The status and the text of a reply, after any redirects. Header names take "_" for "-"."""
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
    try:
        reply = opener.open(Request(url, data, headers, method=method), timeout=PATIENCE)
    except HTTPError as error:
        reply = error
    with reply:
        return reply.status, reply.read().decode(errors="replace")
