"""The pages in teaching order. The gallery and the launcher are both made from this list."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Page:
    name: str  # of the notebook; its package here has "_" for "-"
    title: str
    summary: str
    part: str  # the heading that it stands under, with its neighbours of the same part

    @property
    def is_lesson(self) -> bool:
        return self.part != _OWN


_BASICS = "Modelling uncertainty"
_ANALYSIS = "Members and systems"
_DESIGN = "Codes and design"
_ASSESSMENT = "Assessment and robustness"
_OWN = "Your own problems"

PAGES = (
    Page(
        "reliability-index",
        "The reliability index",
        "Meet β and the design point on the simplest problem: one resistance against one load.",
        _BASICS,
    ),
    Page(
        "measurements",
        "From data to a distribution",
        "Fit a record of snow loads, and see how little it says about the tail that decides β.",
        _BASICS,
    ),
    Page(
        "transformations",
        "Non-normal variables",
        "Carry skewed and dependent variables into u-space, where β is a distance.",
        _BASICS,
    ),
    Page(
        "concrete-beam",
        "A concrete beam",
        "Take one beam through every method, and find the failure that FORM overlooks.",
        _ANALYSIS,
    ),
    Page(
        "systems",
        "Chains and bundles",
        "Join elements in series and in parallel, and learn when redundancy helps.",
        _ANALYSIS,
    ),
    Page(
        "partial-factors",
        "Partial factors",
        "See how the sensitivity factors α shift with the load ratio χ, and calibrate a code.",
        _DESIGN,
    ),
    Page(
        "load-combination",
        "Load combination",
        "Add two loads whose peaks seldom meet, by Turkstra's rule and the factor ψ₀.",
        _DESIGN,
    ),
    Page(
        "steel-truss",
        "A steel truss",
        "Size a roof truss under snow so that the whole system lasts its service life.",
        _DESIGN,
    ),
    Page(
        "proof-load",
        "Proof loads",
        "Plan how many units to test and how hard, then judge the batch by the results.",
        _ASSESSMENT,
    ),
    Page(
        "existing-structure",
        "An existing structure",
        "Update a member's β with measurements, a proof load and the years it has stood.",
        _ASSESSMENT,
    ),
    Page(
        "column-loss",
        "Loss of a column",
        "Follow a floor from its energy balance to its chance of surviving a lost column.",
        _ASSESSMENT,
    ),
    Page(
        "workbench",
        "Workbench",
        "Type a limit state of your own, fit distributions to your data, and get a checked β.",
        _OWN,
    ),
)

# With the two that are only read, and have no dashboard.
NOTEBOOKS = ("index", "notation", *(page.name for page in PAGES))
