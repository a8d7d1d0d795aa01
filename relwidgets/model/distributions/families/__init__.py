"""The built-in families of distributions. One that is listed in `LAWS` can be chosen by its name."""

import unicodedata

from .bounded import Beta, Triangular, Uniform, checked_bounds  # noqa: F401
from .extreme import Gumbel, GumbelMin, Weibull
from .family import Family
from .gamma import Exponential, Gamma
from .generalised import GEV, Frechet
from .hermite import Hermite
from .normal import Lognormal, Normal
from .student import StudentT

LAWS: dict[str, type[Family]] = {
    law.__name__: law
    for law in (
        *(Normal, Lognormal, Gumbel, Gamma, Weibull, Beta, Uniform, Exponential),
        *(Frechet, GEV, GumbelMin, Triangular, StudentT, Hermite),
    )
}
_OTHER_NAMES = {
    "Normal": "gauss gaussian",
    "Gumbel": "gumbelmax gumbelmaxima gumbelformaxima",
    "Uniform": "rectangular",
    "GEV": "generalisedextremevalue generalizedextremevalue",
    "GumbelMin": "gumbelminimum gumbelminima gumbelforminima",
    "Triangular": "triangle",
    "StudentT": "t student studentst",
}
_SPELLINGS = {word: name for name in LAWS for word in (name.lower(), *_OTHER_NAMES.get(name, "").split())}


def folded(text: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text[:100]).casefold()))


def family_named(written: str) -> str | None:
    """The name in `LAWS` that this spells, whatever its case, accents and hyphens: Fréchet, Student's t."""
    return _SPELLINGS.get(folded(written))
