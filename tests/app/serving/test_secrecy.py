"""No client gets a cell's code from the class server."""

import json
import re
import time
from urllib.request import ProxyHandler, build_opener
from uuid import uuid4

import nbformat
import pytest
from browsing import PATIENCE, fetch, kernel_id, serving, wait_until, write_notebook
from jupyter_server.services.kernels.connection import base as wire
from websockets.sync.client import connect

V1 = "v1.kernel.websocket.jupyter.org"
FORMS = ["v1", "text", "binary", "unknown subprotocol"]

# A socket can open only between two cells.
WAIT = ["import os, time\nif not os.path.exists(os.environ['VOILA_KERNEL_ID']): time.sleep(0.5)"] * 30
# Every line that a traceback or a warning could quote holds the word.
MISHAPS = """\
import ipywidgets, logging, threading, traceback, warnings
def fail(*_): return 1 / 0  # SECRET
def mishaps(*_):
    warnings.simplefilter("always"); warnings.warn("careful")  # SECRET
    try: fail()
    except Exception: traceback.print_exc(); logging.exception("logged")  # SECRET
    thread = threading.Thread(target=fail); thread.start(); thread.join()  # SECRET
    print("all " + "done", flush=True)  # SECRET
    fail()
kept, button = ipywidgets.Output(), ipywidgets.Button()
button.on_click(mishaps)
with kept: mishaps()  # SECRET
print("BUTTON", button.model_id)
ipywidgets.VBox([kept, ipywidgets.interactive(fail)])
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    write_notebook(folder / "mishaps.ipynb", *WAIT, MISHAPS, "fail??", "mishaps()  # SECRET")
    write_notebook(folder / "syntax.ipynb", "SECRET = (")
    write_notebook(folder / "quoting.ipynb", "# ![](syntax.ipynb) <img src='syntax.ipynb'>")
    stored = nbformat.v4.new_code_cell("1  # SECRET", metadata={"jupyter": {"source_hidden": False}})
    stored.outputs = [nbformat.v4.new_output("error", ename="", evalue="", traceback=["SECRET"])]
    state = {"application/vnd.jupyter.widget-state+json": {"state": {"a": {"outputs": "SECRET"}}}}
    notebook = nbformat.v4.new_notebook(cells=[stored], metadata={"widgets": state})
    nbformat.write(notebook, folder / "stored.ipynb")
    # A cell's faults are quoted with the cell.
    notebook.cells[0].execution_count = "SECRET"
    del notebook.cells[0]["outputs"]
    (folder / "invalid.ipynb").write_text(json.dumps(notebook))
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with serving("serve", folder, "--host", "127.0.0.1", "--no-token") as server:
        yield server


class Client:
    """Speaks to a kernel in one of the forms that Jupyter knows, and keeps all that it hears."""

    def __init__(self, socket, form):
        self.socket, self.form, self.heard = socket, form, ""

    def send(self, msg_type, content, channel="shell", **metadata):
        header = {"msg_id": uuid4().hex, "msg_type": msg_type, "session": "s", "version": "5.3"}
        message = {"header": header, "parent_header": {}, "metadata": metadata, "content": content}
        if self.form == "v1":
            frame = wire.serialize_msg_to_ws_v1(message, channel, lambda part: json.dumps(part).encode())
        elif self.form == "binary":
            frame = wire.serialize_binary_message(message | {"channel": channel, "buffers": []})
        else:
            frame = json.dumps(message | {"channel": channel})
        self.socket.send(frame)
        return header["msg_id"]

    def settle(self):
        """Listen until the kernel has dealt with all that was sent."""
        last = self.send("comm_info_request", {})
        while True:
            frame = self.socket.recv(PATIENCE)
            frame = frame if isinstance(frame, str) else frame.decode(errors="replace")
            self.heard += frame
            if last in frame and '"idle"' in frame:
                return


def rest_of(reply):
    """A stalled page goes on sending heartbeats, so the socket's own timeout would never end it."""
    deadline, rest = time.monotonic() + PATIENCE, b""
    while part := reply.read1():
        assert time.monotonic() < deadline, "The page never finished"
        rest += part
    return rest.decode()


@pytest.mark.parametrize("form", FORMS)
def test_no_message_holds_code(server, folder, form):
    offered = {"v1": [V1], "unknown subprotocol": ["v9.example"]}.get(form)
    with build_opener(ProxyHandler({})).open(server.page_url("mishaps"), timeout=PATIENCE) as reply:
        page = ""
        while '"kernelId": ' not in page:
            page += reply.readline().decode()
        kernel = kernel_id(page)
        # The socket opens while the first cells wait, so it is there when the others run.
        with connect(server.socket_url(kernel), subprotocols=offered, proxy=None, max_queue=None) as socket:
            client = Client(socket, form)
            client.settle()
            (folder / kernel).touch()
            page += rest_of(reply)
            for channel in ["shell", "control"]:
                code = "open('ran', 'w'); print(In)"
                client.send("execute_request", {"code": code, "silent": False}, channel)
                client.send("inspect_request", {"code": "fail", "cursor_pos": 4, "detail_level": 1}, channel)
                client.send("history_request", {"hist_access_type": "tail", "n": 9, "raw": True}, channel)
                client.send("complete_request", {"code": "fa", "cursor_pos": 2}, channel)
                client.send("debug_request", {"type": "request", "command": "debugInfo", "seq": 1}, channel)
            button = re.search(r"BUTTON (\w+)", page)[1]
            click = {"method": "custom", "content": {"event": "click"}}
            client.send("comm_msg", {"comm_id": button, "data": click})
            wrong = {"method": "update", "state": {"disabled": "perhaps"}, "buffer_paths": []}
            client.send("comm_msg", {"comm_id": button, "data": wrong})
            control = {"comm_id": "c", "target_name": "jupyter.widget.control", "data": {}}
            client.send("comm_open", control, version="1.0.0")
            client.send("comm_msg", {"comm_id": "c", "data": {"method": "request_states"}})
            client.settle()

    for expected in ["all done", "update_states", "OutputModel", "terminal shows the cause"]:
        assert expected in client.heard
    assert "SECRET" not in client.heard + page
    assert set(re.findall(r'"(\w+)_reply"', client.heard)) <= {"comm_info", "kernel_info"}
    assert not (folder / "ran").exists()
    wait_until(lambda: "A page's widget failed" in server.output(), "the lecturer's copy")


@pytest.mark.parametrize("name", ["syntax", "quoting", "stored", "invalid"])
def test_no_page_holds_code(server, name):
    options = "strip_sources=False&show_tracebacks=True&template=reveal&voila-template=classic&download=1"
    page = fetch(f"{server.page_url(name)}?{options}")[1]
    assert "SECRET" not in page
    assert ";base64,ew" not in page  # a JSON file as a picture


@pytest.mark.parametrize("method", ["GET", "POST", "PUT", "OPTIONS"])
def test_no_route_sends_a_notebook(server, folder, method):
    routes = ["", "files/", "api/contents/", "nbconvert/script/", "voila/files/", "voila/api/contents/"]
    routes += ["voila/static/", "voila/labextensions/", "voila/api/themes/", "voila/execution/"]
    for route in routes:
        for path in ["syntax.ipynb", folder / "syntax.ipynb"]:
            status, text = fetch(f"{server.url}{route}{path}", method=method)
            assert status in (403, 404, 405)
            assert "SECRET" not in text


@pytest.mark.exhaustive
def test_a_token_alone_hides_tracebacks_too(folder):
    with serving("serve", folder, "--token", "autumn-term") as server:
        page = fetch(server.page_url("syntax") + "?token=autumn-term")[1]
        assert "terminal shows the cause" in page
        assert "SECRET" not in page
