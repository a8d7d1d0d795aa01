"""The types of the files that we send, and the pictures in a page's text."""

import base64
import html
import logging
import os
import re
from collections.abc import Mapping
from pathlib import Path, PurePath
from urllib.parse import unquote

# Not from `mimetypes`: it asks the system, and some Windows registries call a script plain text.
_TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".txt": "text/plain",
    ".json": "application/json",
    ".map": "application/json",
    ".wasm": "application/wasm",
    ".eot": "application/vnd.ms-fontobject",
    ".svg": "image/svg+xml",
    ".ico": "image/vnd.microsoft.icon",
    **{f".{name}": f"font/{name}" for name in ("woff", "woff2", "ttf", "otf")},
    **{f".{name}": f"image/{name}" for name in ("png", "apng", "gif", "webp", "avif", "bmp")},
    **{f".{name}": "image/jpeg" for name in ("jpg", "jpeg", "jpe", "jfif")},
    **{f".{name}": "image/tiff" for name in ("tif", "tiff")},
}
_IMAGE_SOURCE = re.compile(
    r"""(?P<tag><img\s(?:"[^"]*"|'[^']*'|[^>"'])*?(?<![\w-])src\s*=\s*)(?P<url>"[^"]*"|'[^']*'|[^\s>]+)""",
    re.IGNORECASE,
)
_ELSEWHERE = re.compile(r"//|[a-z][a-z\d+.-]+:", re.IGNORECASE)  # another host, or data already
_ATTACHMENT = "attachment:"

Attachments = Mapping[str, Mapping[str, str]]


def media_type(name: str) -> str:
    """The MIME type of a file, by its name."""
    return _TYPES.get(PurePath(name).suffix.lower(), "application/octet-stream")


def embed_pictures(text: str, attachments: Attachments, folder: Path, root: Path) -> str:
    """The HTML `text` of a notebook in `folder`, with its pictures in it, if they are below `root`."""

    def embedded(match: re.Match[str]) -> str:
        url = html.unescape(match["url"].strip("\"'")).strip()
        if url.startswith(_ATTACHMENT):
            data = _attached(url.removeprefix(_ATTACHMENT), attachments)
        elif _ELSEWHERE.match(url):
            return match[0]
        else:
            data = _stored(url, folder, root)
        if data is None:
            logging.getLogger(__name__).error("There is no picture %r inside %s.", url, root)
            return match[0]
        return f'{match["tag"]}"{html.escape(data)}"'

    return _IMAGE_SOURCE.sub(embedded, text)


def _attached(name: str, attachments: Attachments) -> str | None:
    formats = attachments.get(name) or attachments.get(unquote(name))
    if not formats:
        return None
    kind = next((kind for kind in ("image/svg+xml", "image/png") if kind in formats), next(iter(formats)))
    return f"data:{kind};base64,{formats[kind]}"


def _stored(url: str, folder: Path, root: Path) -> str | None:
    path = re.split(r"[?#]", url)[0]
    # Pages written for Voilà name their pictures from the top folder, so that is tried second.
    for base in [root] if path.startswith("/") else [folder, root]:
        for name in (unquote(path), unquote(url), url):  # a file's own name may hold a # or a %
            if picture := _read_picture(base / name.replace("\\", "/").lstrip("/"), root):
                return picture
    return None


def _read_picture(path: Path, root: Path) -> str | None:
    try:
        real = Path(os.path.normpath(path)).resolve()
        hidden = any(part.startswith(".") for part in real.relative_to(root.resolve()).parts)
        kind = media_type(real.name)
        if hidden or not kind.startswith("image/") or not real.is_file():
            return None
        return f"data:{kind};base64,{base64.b64encode(real.read_bytes()).decode()}"
    except (OSError, ValueError, RuntimeError):  # unreadable, outside the root, or a loop of links
        return None
