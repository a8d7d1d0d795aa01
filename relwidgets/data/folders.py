"""Putting a set of files into a folder: all or nothing, and over nothing but an earlier, unchanged set."""

import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from relwidgets._common.errors import InputError

from .destination import writable, write_whole
from .source import quoted


@dataclass(frozen=True)
class Folder:
    """The file `record` in it has the digests of what was written. A file with another is the user's."""

    path: Path
    record: str

    def __post_init__(self) -> None:
        for path in (self.path, *self.path.parents):
            if path.exists() and not path.is_dir():
                raise InputError(f"{quoted(str(path), 200)} is a file. Name a folder.")

    def earlier(self, files: Mapping[str, bytes], candidates: Iterable[str]) -> list[str]:
        """Those candidates that an earlier run wrote. Refuses if `files` would replace any other file."""
        known = set(map(_digest, files.values()))
        with suppress(FileNotFoundError):
            known |= set((self.path / self.record).read_text(encoding="ascii", errors="replace").split())
        for name in files:
            if os.path.lexists(path := self.path / name):
                if _digest_of(path) not in known:
                    raise InputError(
                        f"{quoted(str(path), 200)} is no file of an earlier run, or was changed since, "
                        "so nothing was written. Move it away, or name another folder."
                    )
                writable(path)
        return [name for name in candidates if _digest_of(self.path / name) in known]

    def replace(self, earlier: Sequence[str], files: Mapping[str, bytes], **kept: bytes) -> None:
        """The files take the place of the earlier ones. Those `kept` become the user's."""
        # With the earlier digests too, a run that is killed halfway can be repeated.
        digests = {*map(_digest, files.values()), *(_digest_of(self.path / name) for name in earlier)}
        old = [*earlier, *[self.record] * (self.path / self.record).exists()]
        _swap(self.path, old, {self.record: "\n".join(sorted(digests)).encode(), **files, **kept})


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _digest_of(path: Path) -> str:
    if path.is_symlink() or not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _swap(folder: Path, old: Sequence[str], new: Mapping[str, bytes]) -> None:
    """Everything is written aside first. Then only names change, which can be undone."""
    for parent in {(folder / name).parent for name in new}:
        parent.mkdir(parents=True, exist_ok=True)
    aside = Path(tempfile.mkdtemp(prefix=".relwidgets-", dir=folder))
    moves = [(folder / name, aside / f"old-{place}") for place, name in enumerate(old)]
    done: list[tuple[Path, Path]] = []
    try:
        for place, (name, content) in enumerate(new.items()):
            write_whole(aside / f"new-{place}", content)
            moves.append((aside / f"new-{place}", folder / name))
        for source, target in moves:
            done.append((source, target))
            os.replace(source, target)
    except BaseException:
        for source, target in reversed(done):
            if not os.path.lexists(source):
                os.replace(target, source)  # if even this fails, the earlier files stay aside
        shutil.rmtree(aside, ignore_errors=True)
        raise
    shutil.rmtree(aside, ignore_errors=True)
