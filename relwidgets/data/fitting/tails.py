"""What is to be said of a fitted tail: where it ends, and when its estimate cannot be trusted."""

from relwidgets._common.doubt import Doubt
from relwidgets._common.formats import format_fixed, format_number
from relwidgets.model.distributions.base import Distribution
from relwidgets.model.distributions.families import GEV, Frechet, Uniform
from relwidgets.model.distributions.sample_doubts import CONFIRM

from .sample import Sample

_NEAR = 3  # standard deviations above the largest value: the design value of a load often lies so far out


def tail_notes(law: Distribution, sample: Sample, method: str) -> list[str]:
    if isinstance(law, GEV | Frechet) and not law.has_moments:
        text = (
            f"The fitted {type(law).__name__} tail is so heavy that it has no finite std. The median and "
            "half the central 68 % are shown in place of the mean and the std. Few real quantities are like "
            "that: check the largest values."
        )
        return [
            Doubt(f"{text} {CONFIRM}"),
            *(_about_gev(law, sample, method) if isinstance(law, GEV) else ()),
        ]
    if isinstance(law, GEV):
        return _about_gev(law, sample, method)
    if isinstance(law, Uniform):
        ends = f"{format_number(law.low)} and above {format_number(law.high)}"
        return [f"The fitted Uniform distribution rules out all values below {ends}."]
    if isinstance(law, Frechet) and method == "moments" and law.k <= 4:
        return [
            "In so heavy a Frechet tail a sample's std is erratic, and mostly too small. Fit by likelihood."
        ]
    return []


def _about_gev(law: GEV, sample: Sample, method: str) -> list[str]:
    notes: list[str] = []
    shape, largest = float(law.xi), sample.values[-1]
    fitted = f"The fitted GEV distribution has the shape {format_fixed(shape, 2)}"
    if shape < 0:
        end = law.loc - law.scale / shape
        text = (
            f"{fitted} and ends at {format_number(end)}, while the largest value is {format_number(largest)}."
        )
        text += " It rules out anything larger, which can make a load look safe"
        if end < largest + _NEAR * law.std:
            notes.append(Doubt(f"{text}: unless there is such a physical limit, fit Gumbel. {CONFIRM}"))
        else:
            notes.append(f"{text}.")
    elif shape > 0:
        start = law.loc - law.scale / shape
        notes.append(
            f"{fitted}: its upper tail is heavier than Gumbel's, and it starts at {format_number(start)}."
        )
    if shape <= -0.5 and method == "mle":
        notes.append("At a GEV shape of −0.5 or less, maximum likelihood is unreliable, and so is the AIC.")
    if shape > 0.1 and method == "moments":
        notes.append(
            "Moments underrate the shape of a heavy GEV tail, and never pass 1/3. Fit by likelihood."
        )
    if (failures := sample.failures.size) < 50:
        few = f"{failures} {'values' if sample.censored is None else 'failures'}"
        notes.append(f"From {few} the GEV shape is very uncertain, and its far tail more so.")
    return notes
