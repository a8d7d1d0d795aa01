"""The notebooks that come with the package."""

from pathlib import Path

from relwidgets._common.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]


def folder() -> Path:
    """Where they are: beside the package in a checkout, inside it in a wheel."""
    in_checkout = (_PACKAGE.parent / "pyproject.toml").is_file() and not (_PACKAGE / "notebooks").is_dir()
    return (_PACKAGE.parent if in_checkout else _PACKAGE) / "notebooks"


def copy_to(target: Path) -> dict[Path, bool]:
    """Copy them into `target`. Tells for each file whether it was written, or was there already."""
    if target.exists() and not target.is_dir():
        raise InputError(f"{target} is a file. Name a folder for the notebooks.")
    target.mkdir(parents=True, exist_ok=True)
    sources = sorted(folder().glob("*.ipynb"))
    return {target / source.name: _create(target / source.name, source.read_bytes()) for source in sources}


def _create(path: Path, content: bytes) -> bool:
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # or the next run would keep the fragment as an edited copy
        raise
    return True
