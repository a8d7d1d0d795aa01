"""The system's Firefox, over WebDriver BiDi. Playwright drives only a build of its own, or a newer one."""

import json
import re
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import websocket
from browsing import PATIENCE, lacking, wait_until


class Tab:
    """With the two calls of Playwright's page that the tests need."""

    def __init__(self, socket):
        self._socket = socket
        self._call("session.new", capabilities={})
        self._context = self._call("browsingContext.create", type="tab")["context"]

    def _call(self, method, **params):
        self._socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        reply = json.loads(self._socket.recv())
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, url):
        self._call("browsingContext.navigate", context=self._context, url=url, wait="complete")

    def evaluate(self, code):
        target = {"context": self._context}
        outcome = self._call("script.evaluate", expression=code, target=target, awaitPromise=True)
        assert outcome["type"] == "success", outcome["exceptionDetails"]["text"]
        return outcome["result"].get("value")


@contextmanager
def firefox_tab():
    program = shutil.which("firefox-esr") or shutil.which("firefox") or lacking("This test needs Firefox.")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,
        open(Path(profile, "log"), "wb") as log,
    ):
        Path(profile, "user.js").write_text('user_pref("network.dns.disabled", true);')  # so it stays offline
        command = [program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port=0"]
        with subprocess.Popen(command, stdout=log, stderr=log) as process:
            try:
                address = wait_until(lambda: re.search(r"ws://\S+:\d+\b(?=\s)", Path(log.name).read_text()))
                socket = websocket.create_connection(
                    f"{address[0]}/session", 5 * PATIENCE, suppress_origin=True
                )
                yield Tab(socket)
                socket.close()
            finally:
                process.terminate()
