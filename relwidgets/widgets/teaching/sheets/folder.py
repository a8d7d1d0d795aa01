"""Putting a set of sheets into a folder: all or nothing, and over nothing but an earlier, unchanged set."""

import hashlib
import itertools
import os
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from relwidgets._common.errors import InputError
from relwidgets.data.destination import writable, write_whole
from relwidgets.data.source import quoted

from .files import ALL_SHEETS, KEY, SOLUTIONS, STUDENTS

# The digests of what was written. A file with another is the lecturer's, such as a key with marks added.
_RECORD = ".relwidgets-sheets"


def check_folder(folder: Path, inputs: Sequence[Path]) -> None:
    """Refuse, before the long work, what would be refused after it."""
    for path in (folder, folder / STUDENTS):
        if path.exists() and not path.is_dir():
            raise InputError(f"{quoted(str(path), 200)} is a file. Name another folder for the sheets.")
    if (folder / STUDENTS).is_symlink():
        raise InputError(
            f"{quoted(str(folder / STUDENTS), 200)} is a link. Name another folder for the sheets."
        )
    for path, given in itertools.product([folder / name for name in (KEY, SOLUTIONS, ALL_SHEETS)], inputs):
        if path.exists() and given.exists() and path.samefile(given):
            raise InputError(f"The sheets would replace {quoted(str(given), 200)}. Name another folder.")


def write_folder(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Write the files, and say what became of those that were there."""
    digests = {_digest(content) for content in files.values()}
    known = set(digests)
    with suppress(FileNotFoundError):
        known |= set((folder / _RECORD).read_text(encoding="ascii", errors="replace").split())
    handed_out = sorted(f"{STUDENTS}/{path.name}" for path in (folder / STUDENTS).glob("*"))
    present = [name for name in (*handed_out, ALL_SHEETS, SOLUTIONS, KEY) if os.path.lexists(folder / name)]
    ours = {name: digest for name in present if (digest := _digest_of(folder / name)) in known}
    for name in files:
        if os.path.lexists(folder / name):
            if _digest_of(folder / name) not in known:
                raise InputError(
                    f"{quoted(str(folder / name), 200)} is no file of an earlier run, or was changed since, "
                    "so nothing was written. Move it away, or name another folder."
                )
            writable(folder / name)

    notes = []
    # With the earlier digests too, a run that is killed halfway can be repeated.
    new = {_RECORD: "\n".join(sorted(digests | set(ours.values()))).encode(), **files}
    earlier = (folder / KEY).read_bytes() if KEY in ours else b""
    if not set(earlier.splitlines()) <= set(files[KEY].splitlines()):
        names = (f"earlier-key-{count}.csv" for count in itertools.count(1))
        kept = next(name for name in names if not os.path.lexists(folder / name))
        new[kept] = earlier
        notes.append(f"The earlier key has other numbers or students, so it was kept as {kept}.")
    if stale := [name for name in ours if name not in files]:
        notes.append(f"Removed earlier sheets that are not in this key: {_listed(stale)}.")
    if others := [name for name in handed_out if name not in ours and not Path(name).name.startswith(".")]:
        notes.append(
            f"Look at these before you hand out the folder, as they are not in this key: {_listed(others)}."
        )
    _swap(folder, [*ours, *[_RECORD] * (folder / _RECORD).exists()], new)
    return notes


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _digest_of(path: Path) -> str:
    if path.is_symlink() or not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _listed(names: Sequence[str]) -> str:
    return ", ".join(quoted(name, 120) for name in names[:10]) + f" and {len(names) - 10} more" * (
        len(names) > 10
    )


def _swap(folder: Path, old: Sequence[str], new: Mapping[str, bytes]) -> None:
    """Everything is written aside first. Then only names change, which can be undone."""
    (folder / STUDENTS).mkdir(parents=True, exist_ok=True)
    aside = Path(tempfile.mkdtemp(prefix=".sheets-", dir=folder))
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
