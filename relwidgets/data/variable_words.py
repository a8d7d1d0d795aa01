"""How books and spreadsheets spell distributions, and the headings of a table of variables."""

import re
import unicodedata

from relwidgets.model.distributions.families import LAWS

CONSTANT = "Constant"

# A spelling that sources use for two things, such as G or "extreme value", is left out.
_FAMILIES = {
    CONSTANT: "const konstant det deterministic deterministisch fixed константа постоянная детерминированная",
    "Normal": "n norm gauss gaussian нормальное нормальный норм",
    "Lognormal": "ln logn lgn lognorm lnorm logarithmicnormal логнормальное логнормальный логнорм",
    "Gumbel": "gu gum gumb gmb gumbelmax gumbelmaxima gumbellargest ev1 evi ev1max typei type1 typeilargest "
    "extremei extremetypei extremetype1 extremevaluei extremevaluetypei extremevaluetype1 гумбеля гумбель",
    "GumbelMin": "gumbelminima gumbelforminima gumbelsmallest ev1min evimin typeismallest",
    "Frechet": "ev2 evii typeii type2 typeiilargest extremetypeii extremevaluetypeii фреше",
    "GEV": "generalisedextremevalue generalizedextremevalue",
    "Gamma": "gam гамма",
    "Weibull": "w wb wbl weib weibullmin typeiiismallest вейбулла вейбулл",
    "Beta": "бета",
    "Uniform": "u uni unif rect rectangular gleichverteilung равномерное",
    "Exponential": "exp expo expon экспоненциальное показательное",
    "Triangular": "tri triang triangle треугольное",
    "StudentT": "student studentst",
}
_HEADINGS = {
    "name": "symbol name variable variables var basicvariable randomvariable parameter x notation "
    "обозначение переменная",
    "law": "distribution distributions dist distr distributiontype law type pdf verteilung "
    "закон распределение",
    "mean": "mean means μ mu μx meanvalue meanμ average value meanorvalue expectedvalue mittelwert среднее",
    "cov": "cov cv v vx covv coefficientofvariation coeffofvariation coefofvariation variationskoeffizient "
    "коэффициентвариации",
    "std": "std sd σ σx sigma stdσ stdev stddev stddeviation standarddeviation standardabweichung ско",
    "spread": "spread scatter covorstd stdorcov covstd stdcov",
    "unit": "unit units dimension dim einheit едизм",
    "remark": "description meaning remark remarks comment comments note notes source reference no nr",
}


def _folded(text: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text[:80]).casefold()))


def _by_spelling(table: dict[str, str]) -> dict[str, str]:
    return {_folded(word): meaning for meaning, words in table.items() for word in words.split()}


_FAMILY_OF = _by_spelling(_FAMILIES) | {_folded(name): name for name in (CONSTANT, *LAWS)}
_HEADING_OF = _by_spelling(_HEADINGS)


def family_named(text: str) -> str | None:
    """The name in `LAWS`, or `CONSTANT`."""
    return _FAMILY_OF.get(re.sub("(distribution|distributed|verteilung)$", "", _folded(text)))


def column_named(text: str) -> str | None:
    """What a column with this heading holds, whatever follows in brackets."""
    return _HEADING_OF.get(_folded(re.sub(r"\(.*\)|\[.*\]|\bin %", "", text[:80])))
