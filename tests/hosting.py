"""A plain file server on loopback, and the runtime folder from which sites are built."""

import gzip
import os
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from browsing import lacking

# Put before the worker's script, it makes Chromium a browser such as Safari.
WITHOUT_JSPI = b"delete WebAssembly.Suspending; delete WebAssembly.promising;\n"


def runtime_folder():
    if folder := os.environ.get("RELWIDGETS_RUNTIME"):
        return Path(folder)
    return lacking(
        "A site needs its runtime. Run `.ci/runtime FOLDER`, and set RELWIDGETS_RUNTIME to that folder."
    )


class _Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        path = Path(self.translate_path(self.path))
        if not path.is_file():
            return super().do_GET()
        self.server.sent.append(path)
        content = self.server.alter(path, path.read_bytes())
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(path))
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


@contextmanager
def hosted(folder, *, jspi=True, alter=lambda path, content: content):
    """The server has `url`, and lists the files that it has `sent`. No header lets a browser cache them."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, directory=folder)) as server:
        server.url, server.sent = f"http://127.0.0.1:{server.server_port}/", []
        server.handle_error = lambda *_: None  # a browser that left
        server.alter = (
            alter if jspi else lambda path, content: WITHOUT_JSPI * path.match("worker-*") + content
        )
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def compressed_size(paths):
    """In bytes, from a server that uses gzip."""
    return sum(min(len(content := path.read_bytes()), len(gzip.compress(content, 6))) for path in set(paths))
