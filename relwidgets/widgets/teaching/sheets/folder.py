"""Putting a set of sheets into a folder: an earlier key is kept, and strays are pointed out."""

import itertools
import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from relwidgets._common.errors import InputError
from relwidgets.data.folders import Folder
from relwidgets.data.source import quoted

from .files import ALL_SHEETS, KEY, SOLUTIONS, STUDENTS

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
    target = Folder(folder, _RECORD)
    handed_out = sorted(f"{STUDENTS}/{path.name}" for path in (folder / STUDENTS).glob("*"))
    ours = target.earlier(files, (*handed_out, ALL_SHEETS, SOLUTIONS, KEY))
    notes, new = [], {}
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
    target.replace(ours, files, **new)
    return notes


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - 10} more" if len(names) > 10 else ""
    return ", ".join(quoted(name, 120) for name in names[:10]) + more
