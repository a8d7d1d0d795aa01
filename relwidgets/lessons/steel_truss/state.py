"""From the controls of the truss lesson to its truss, its results and its Python."""

import re
import zlib
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

import relwidgets as rw
from relwidgets import widgets as w
from relwidgets.data import Fit
from relwidgets.engineering import steel_truss as st

FITTED_LAWS = ("Gumbel", "Normal", "Lognormal")
SNOW_SOURCES = {
    "sliders": "Gumbel, by the sliders",
    **{law: f"{law} fit to the record" for law in FITTED_LAWS},
    "empirical": "The record, empirical",
}
FIND = "Find the lightest tubes"
DEEPEST = 2.6  # m; the slider's end, for which the drawings keep room
TUBES = {str(tube): tube for tube in st.TUBES}
KG_PER_UNIT = {"kg/m²": 1.0, "kN/m²": 1e3 / st.GRAVITY}
_LIKELY_MEANS = (10, 2000)  # kg/m²; the two units lie a factor of 102 apart
_LONGEST_RECORD = 250  # years

first_roof = cache(st.roof_truss)


def tube_key(family: tuple[str, ...]) -> str:
    return f"tube.{family[0]}"


@cache
def synthetic_record() -> tuple[tuple[float, ...]]:
    """That of `synthetic_snow`, which would load pandas for it."""
    return (tuple(st.SNOW.sample(53, 1).round(1).tolist()),)


def is_synthetic(s: w.State) -> bool:
    return s.record == synthetic_record()


def record(s: w.State) -> Any:
    """In kg/m², with all that may have been misread."""
    column = w.measurements_of(s, "record")
    if (lowest := column.values.min(initial=0)) < 0:
        raise rw.InputError(
            f"The record holds {lowest:g}, but a snow load cannot be negative. "
            "If it marks a gap, type it in the box named missing, in the Snow tab."
        )
    loads = column.values * KG_PER_UNIT[s.record_unit]
    doubts = map(w.Doubt, _unlike_snow(loads, s.record_unit))
    return column._replace(values=loads, notes=(*column.notes, *doubts))


def _unlike_snow(loads: np.ndarray, unit: str) -> Iterator[str]:
    if loads.size and not _LIKELY_MEANS[0] <= loads.mean() <= _LIKELY_MEANS[1]:
        yield (
            f"Read in {unit}, the record's mean is {w.format_number(loads.mean(), 3)} kg/m², which is "
            "unlike a winter's largest snow load. Check the column and the record's unit, in the Snow tab."
        )
    if loads.size > _LONGEST_RECORD:
        yield (
            f"The record has {loads.size:,} values, more than a station has winters. Daily or monthly values "
            "would make β too high: give only each winter's largest."
        )


def record_fit(s: w.State, law: str) -> Fit:
    return rw.fit(s(record), law)


def snow_law(s: w.State, source: str) -> rw.Distribution:
    if source == "sliders":
        return rw.Gumbel.from_params(loc=s.snow_location, scale=s.snow_scale)
    return rw.Empirical(s(record)) if source == "empirical" else s(record_fit, source).distribution


def snow(s: w.State) -> rw.Distribution:
    return s(snow_law, s.snow)


def target(s: w.State) -> float:
    return st.ANNUAL_TARGETS[s.consequence]


def _settings(s: w.State) -> dict[str, Any]:
    plain = {key: s[key] for key in ("depth", "spacing", "strength", "strength_cov")}
    return plain | {"snow": s(snow), "ageing": st.Ageing(s.strength_loss / 100, s.cov_growth)}


def _changed_tubes(s: w.State) -> dict[str, st.Tube]:
    first = first_roof()
    chosen = {family[0]: TUBES[s[tube_key(family)]] for family in first.families}
    return {member: tube for member, tube in chosen.items() if tube != first.sections[member]}


def _with_first_tubes(s: w.State) -> st.RoofTruss:
    return st.roof_truss(**s(_settings))


def roof(s: w.State) -> st.RoofTruss:
    tubes = s(_changed_tubes)
    return s(_with_first_tubes).with_sections(tubes) if tubes else s(_with_first_tubes)


def annual(s: w.State) -> st.TrussReliability:
    return st.reliability(s(roof), age=s.age)


def life(s: w.State) -> st.ServiceLife:
    return st.service_life(s(roof), years=s.years, target=s(target))


def simulation(s: w.State) -> st.TrussSimulation:
    """Seeded, so that a whole class sees the same."""
    return st.simulate(s(roof), s.samples, age=s.age, seed=1, progress=w.simulation_progress(s))


def _design_digests(s: w.State) -> list[str]:
    """They stand for all that the search depends on, so that its failure is shown only while that stays.

    A link takes the first to other machines, so it leaves out the last digits of the snow's computed
    parameters. Released links hold the second.
    """
    task = repr((s(_settings), s.years, s(target), s.criterion))
    rounded = re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):.8g}", task)
    return [f"{zlib.crc32(text.encode()):x}" for text in (rounded, task)]


def design_failed(s: w.State) -> bool:
    return bool(s.failed_design) and s.failed_design in s(_design_digests)


def lightest_tubes(s: w.State) -> dict[str, str]:
    start = s(_with_first_tubes)  # so that the answer does not depend on what was tried before
    try:
        design = st.lightest_sections(
            start, years=s.years, target=s(target), criterion=s.criterion, progress=s.progress
        )
    except rw.InputError:
        return {"failed_design": s(_design_digests)[0]}
    return {tube_key(family): str(design.sections[family[0]]) for family in start.families}


def python(s: w.State) -> str:
    settings = s(_settings)
    if s.snow == "sliders":
        law = f"rw.Gumbel.from_params(loc={s.snow_location!r}, scale={s.snow_scale!r})"
    elif s.snow == "empirical":
        law = f"rw.Empirical({s(record).values.tolist()})"
    else:
        law = f"rw.{s(snow)!r}"
    ageing = settings["ageing"]
    arguments = settings | {
        "snow": law,
        "ageing": f"st.Ageing(strength_loss={ageing.strength_loss:.10g}, cov_growth={ageing.cov_growth!r})",
    }
    script = w.Script("from relwidgets.engineering import steel_truss as st")
    script.comment(*(f"Take care: {doubt}" for doubt in s(snow).doubts))
    script.call("roof = st.roof_truss", *(f"{name}={value}" for name, value in arguments.items()))
    tubes = [f"    {name!r}: st.Tube({t.h:g}, {t.b:g}, {t.t:g})," for name, t in s(_changed_tubes).items()]
    if tubes:
        script.add("roof = roof.with_sections({", *tubes, "})")
    script.add(f"result = st.reliability(roof, age={s.age})", 'print(f"β = {result.beta:.4f}")')
    script.add("print(result)", f"print(st.service_life(roof, years={s.years}, target={s(target)}))")
    return str(script)
