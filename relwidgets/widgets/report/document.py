"""The report's page: its head, the order of its sections, and how to have the result again."""

import base64
import datetime
import re
from html import escape

import numpy as np
import scipy

from relwidgets import __version__
from relwidgets._common.errors import InputError
from relwidgets._common.seed import SEED
from relwidgets.data.problem_file import dumps
from relwidgets.widgets.drawing.svg import light_colors
from relwidgets.widgets.theme import static

from .blocks import paragraph, section
from .findings import Findings, verdict_html
from .inputs import input_tables, limit_state
from .results import design_point, result_tables

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"  # the browser too holds it to no script, no network
_SHORT_FILE, _PRINTED_LINES = 80, 450  # lines of the problem file: half a page, and three pages


def report_html(findings: Findings) -> str:
    problem = findings.problem
    title = escape(problem.title.strip() or "Reliability calculation")
    kind = "Reliability calculation · " * bool(problem.title.strip())
    colors = "".join(f"--{role}:{color};" for role, color in light_colors().items())
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>\n<style>\n:root{{{colors}}}\n{static('report.css')}</style>\n</head>\n<body>",
        f"<header><h1>{title}</h1><p>{kind}{datetime.date.today()} · relwidgets {__version__}</p></header>",
        verdict_html(findings),
        section("Limit state", *limit_state(findings)),
        section("Inputs", *input_tables(problem)),
        section("Results", *result_tables(findings)),
        section("Design point", *design_point(findings)),
        section("To repeat the calculation", *_repeating(findings)),
        "</body>\n</html>\n",
    ]
    # Half a character, as a cut paste leaves it, could not be written as UTF-8.
    return re.sub("[\0\ud800-\udfff]", "\ufffd", "\n".join(parts))


def _repeating(findings: Findings) -> list[str]:
    versions = (
        f"This report was made by relwidgets {__version__}, with NumPy {np.__version__} and SciPy "
        f"{scipy.__version__}. Other versions may draw other samples, and so differ within sampling error."
    )
    if stand_in := findings.stand_in:
        versions = (
            f"The surrogate is not in this file. {stand_in.call()} learns one: it is the same one only if it "
            f"rests on the same calls. {versions}"
        )
    try:
        text = dumps(findings.given)
    except InputError as error:
        call = f"rw.assess({'system.' * bool(findings.system)}problem, seed={SEED})"
        again = "Keep the code that made the problem" + (
            "." if stand_in else f": {call} gives the result again."
        )
        return [paragraph(f"This report holds no problem file. {error}"), paragraph(f"{again} {versions}")]
    address = "data:application/toml;base64," + base64.b64encode(text.encode()).decode()
    link = f'<a download="problem.toml" href="{address}">problem.toml</a>'
    how = f"Open the problem file, {link}, in the workbench, or run <code>relwidgets run problem.toml</code>."
    versions = escape(versions)
    # In columns, to save paper, with each variable's lines kept together.
    entries = "".join(f"<span>{escape(entry)}</span>" for entry in re.split(r"(?<=\n\n)(?=\[)", text))
    lines = text.count("\n")
    listing = f'<pre class="file{" short" * (lines < _SHORT_FILE)}">{entries}</pre>'
    if lines > _PRINTED_LINES:
        listing = f"<details><summary>Unfold to see or print {lines:,} lines</summary>{listing}</details>"
    return [f'<p class="lead">{how} {versions}</p>', listing]
