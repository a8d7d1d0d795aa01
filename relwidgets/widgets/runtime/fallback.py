"""A dashboard's numbers as plain text and HTML, for viewers that have no widgets."""

from collections.abc import Iterable, Sequence
from numbers import Real

from .markup import flat, rich
from .parts import Record

# The JupyterLab plugin knows a fallback by the first words of this.
_STILL = "A still copy of a dashboard, as it was first shown. Run the notebook to move its controls."
_LONGEST = 300  # characters of one setting


def fallback(lines: Sequence[str], settings: Iterable[Record]) -> dict[str, str]:
    """By MIME type. It has no styles or scripts, since viewers strip those."""
    listed = "; ".join(_setting(record) for record in settings if record.section == "Settings")
    first, *rest = [*lines, *([f"Settings: {listed}"] if listed else []), _STILL]
    return {
        "text/plain": "\n".join(map(flat, [first, *rest])),
        "text/html": f"<p><b>{rich(first)}</b></p>" + "".join(f"<p>{rich(line)}</p>" for line in rest),
    }


def _setting(record: Record) -> str:
    is_number = isinstance(record.value, Real) and not isinstance(record.value, bool)
    value = f"{record.value:.6g}" if is_number else " ".join(str(record.value).split())[:_LONGEST]
    return f"{record.name} = {value} {record.unit}".strip()
