"""How books and spreadsheets spell distributions, and the headings of a table of variables."""

import re

from relwidgets.model.distributions.families import family_named, folded

CONSTANT = "Constant"

# Beyond the names that `family_named` knows.
# A spelling that sources use for two things, such as G or "extreme value", is left out.
_FAMILIES = {
    CONSTANT: "constant const konstant det deterministic deterministisch fixed "
    "константа постоянная детерминированная",
    "Normal": "n norm нормальное нормальный норм",
    "Lognormal": "ln logn lgn lognorm lnorm logarithmicnormal логнормальное логнормальный логнорм",
    "Gumbel": "gu gum gumb gmb gumbellargest ev1 evi ev1max typei type1 typeilargest "
    "extremei extremetypei extremetype1 extremevaluei extremevaluetypei extremevaluetype1 гумбеля гумбель",
    "GumbelMin": "gumbelsmallest ev1min evimin typeismallest",
    "Frechet": "ev2 evii typeii type2 typeiilargest extremetypeii extremevaluetypeii фреше",
    "Gamma": "gam гамма",
    "Weibull": "w wb wbl weib weibullmin typeiiismallest вейбулла вейбулл",
    "Beta": "бета",
    "Uniform": "u uni unif rect gleichverteilung равномерное",
    "Exponential": "exp expo expon экспоненциальное показательное",
    "Triangular": "tri triang треугольное",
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


def _by_spelling(table: dict[str, str]) -> dict[str, str]:
    return {folded(word): meaning for meaning, words in table.items() for word in words.split()}


_FAMILY_OF = _by_spelling(_FAMILIES)
_HEADING_OF = _by_spelling(_HEADINGS)


def family_in_cell(text: str) -> str | None:
    """The name in `LAWS`, or `CONSTANT`."""
    word = re.sub("(distribution|distributed|verteilung)$", "", folded(text))
    if word == "t":  # in a table it may be tonnes
        return None
    return family_named(word) or _FAMILY_OF.get(word)


def column_named(text: str) -> str | None:
    """What a column with this heading holds, whatever follows in brackets."""
    return _HEADING_OF.get(folded(re.sub(r"\(.*\)|\[.*\]|\bin %", "", text[:80])))
