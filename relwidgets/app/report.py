"""What `relwidgets run` prints."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from relwidgets._common.errors import InputError
from relwidgets._common.seed import SEED
from relwidgets.data.destination import writable
from relwidgets.data.problem_file import load
from relwidgets.solvers.assessment.assess import Assessment, assess


def report(path: Path, *, as_json: bool, out: Path | None = None, target: float | None = None) -> str:
    """The checked result of the problem in a file, for a person or for a program. `out` gets its report."""
    problem = load(path)
    if out is None:
        result = assess(problem, seed=SEED)
    else:
        from relwidgets.widgets.report import writing

        real = Path(writable(out))
        if real.exists() and real.samefile(path.expanduser()):
            raise InputError(
                "The report would replace the problem file. Give it another name, such as beam.html."
            )
        result = writing.report(problem, out, target=target).assessment
    if as_json:
        return json.dumps(_fields(result), indent=2, allow_nan=False)
    return "\n\n".join(str(part) for part in (problem.title, result, result.form) if part)


def _fields(result: Assessment) -> dict[str, Any]:
    form = result.form
    return {
        "pf": _number(result.pf),
        "beta": _number(result.beta),
        "interval": [_number(end) for end in result.interval],
        "established": bool(result.established),
        "form_ok": bool(result.form_ok),
        "notes": list(result.notes),
        "form": form
        and {
            "pf": _number(form.pf),
            "beta": _number(form.beta),
            "alpha": _numbers(form.alpha),
            "design_point": _numbers(form.design_point),
        },
    }


def _number(value: Any) -> float | None:
    """JSON has no infinity and no NaN."""
    return float(value) if math.isfinite(value) else None


def _numbers(values: Mapping[str, Any]) -> dict[str, float | None]:
    return {name: _number(value) for name, value in values.items()}
