"""The server on other systems, each imitated by the one habit that matters."""

import errno
import os
import re
import socket
import subprocess
import sys
from contextlib import ExitStack
from urllib.request import ProxyHandler, build_opener

import pytest
from browsing import PATIENCE, RELWIDGETS, altered_server, fetch, kernel_id, serving, write_notebook
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from relwidgets import InputError
from relwidgets.app.serving import sockets

BAD_REGISTRY = """\
import mimetypes
mimetypes.init()
for suffix in [*mimetypes.types_map, ".woff2"]:
    mimetypes.add_type("text/plain", suffix)
"""

# As on Windows, where the limit is 512.
SHORT_SELECT = """\
import select, selectors
unlimited = select.select
def limited(*arguments):
    if max(map(len, arguments[:3])) > 24:
        raise ValueError("too many file descriptors in select()")
    return unlimited(*arguments)
select.select = limited
selectors.SelectSelector._select = staticmethod(limited)
selectors.DefaultSelector = selectors.SelectSelector
"""

FEW_FILES = "import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (160, 160))"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "beam.png").write_bytes(b"PNG")
    write_notebook(tmp_path / "a.ipynb", "# ![](beam.png)", "6 * 7007")
    return tmp_path


def answers(page):
    """Whether the kernel behind this websocket answers."""
    header = '{"msg_id": "asked", "msg_type": "comm_info_request", "version": "5.3"}'
    page.send(f'{{"header": {header}, "parent_header": {{}}, "metadata": {{}}, "content": {{}}}}')
    return any("comm_info_reply" in page.recv(PATIENCE) for _ in range(50))


@pytest.mark.exhaustive
def test_file_types_do_not_come_from_the_system(folder):
    with altered_server(BAD_REGISTRY, "serve", folder) as server:
        page = fetch(server.page_url("a"))[1]
        assert 'src="data:image/png;base64,UE5H"' in page
        script = re.search(r'"load": "(static/remoteEntry[^"]+)"[^}]*"name": "bqplot"', page)[1]
        expected = {
            "voila/static/voila.js": "text/javascript",
            "voila/templates/lab/static/voila-style.js": "text/javascript",
            f"voila/labextensions/bqplot/{script}": "text/javascript",
            "voila/labextensions/bqplot/package.json": "application/json",
            "voila/api/themes/@jupyterlab/theme-dark-extension/index.css": "text/css",
        }
        for path, kind in expected.items():
            with build_opener(ProxyHandler({})).open(server.url + path) as reply:
                assert reply.headers.get_content_type() == kind


@pytest.mark.exhaustive
def test_more_sockets_than_one_select_takes(folder):
    with altered_server(SHORT_SELECT, "serve", folder, "--max-kernels=4") as server, ExitStack() as stack:
        pages = []
        for _ in range(4):  # eight sockets each
            html = fetch(server.page_url("a"))[1]
            assert "42042" in html
            pages.append(
                stack.enter_context(connect(server.socket_url(kernel_id(html)), proxy=None, max_queue=None))
            )
        assert "The class is full" in fetch(server.page_url("a"))[1]
        assert all(map(answers, pages))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit.")
@pytest.mark.exhaustive
def test_with_few_descriptors_visitors_are_told_and_open_pages_go_on(folder):
    with altered_server(FEW_FILES, "serve", folder) as server, ExitStack() as stack:
        pages = []
        for _ in range(12):
            status, html = fetch(server.page_url("a"))
            if status != 200:
                break
            url = server.socket_url(kernel_id(html))
            pages.append(stack.enter_context(connect(url, proxy=None, max_queue=None)))
            assert answers(pages[-1])
        assert status == 503
        assert "The class is full" in html
        assert len(pages) >= 2

        with ExitStack() as crowd:
            with pytest.raises(ConnectionClosed, match="try again later"):
                for _ in range(20):
                    assert answers(crowd.enter_context(connect(url, proxy=None, max_queue=None)))
            address = "127.0.0.1", int(server.url.split(":")[2][:-1])
            for _ in range(100):
                crowd.enter_context(socket.create_connection(address))
            assert all(map(answers, pages))
        assert "Too many open files" not in server.output()


def reserve(monkeypatch, ports, code):
    def bind(port, host, backlog):
        if port in ports:
            raise OSError(code, "An attempt was made to access a socket in a forbidden way")
        return [port]

    monkeypatch.setattr(sockets, "bind_sockets", bind)


@pytest.mark.parametrize("code", [errno.EACCES, 10013, errno.EADDRINUSE, 10048])
def test_reserved_ports_are_passed_over(monkeypatch, code):
    reserve(monkeypatch, range(8850, 9150), code)
    assert sockets.listen("127.0.0.1", None) == [9150]
    with pytest.raises(InputError, match=r"Port 9000 is (reserved\. Choose another|in use)"):
        sockets.listen("127.0.0.1", 9000)
    reserve(monkeypatch, range(1, 65536), code)
    assert sockets.listen("127.0.0.1", None) == [0]
    reserve(monkeypatch, range(65536), code)
    with pytest.raises(InputError, match="no port"):
        sockets.listen("127.0.0.1", None)


@pytest.mark.exhaustive
def test_every_command_prints_to_a_windows_pipe(tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    folder = tmp_path / "надёжность β"
    for arguments in [["--help"], ["serve", "--help"], ["copy", folder]]:
        subprocess.run([*RELWIDGETS, *arguments], env=environment, capture_output=True, check=True)
    with serving("serve", folder, env=environment) as server:
        assert " beta\n" in server.output()
    refusal = subprocess.run([*RELWIDGETS, "run", folder / "a.toml"], env=environment, capture_output=True)
    assert refusal.stderr.startswith(b"relwidgets: ")
