"""The pages in teaching order. The gallery and the launcher are both made from this list."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Page:
    name: str  # of the notebook; its package here has "_" for "-"
    title: str
    summary: str


PAGES = (
    Page(
        "reliability-index",
        "The reliability index",
        "Meet β and the design point on the simplest problem: one resistance against one load.",
    ),
    Page(
        "concrete-beam",
        "A concrete beam",
        "Take one beam through every method, and find the failure that FORM overlooks.",
    ),
    Page(
        "partial-factors",
        "Partial factors",
        "See how the sensitivity factors α shift with the load ratio χ, and calibrate a code.",
    ),
    Page(
        "proof-load",
        "Proof loads",
        "Plan how many units to test and how hard, then judge the batch by the results.",
    ),
    Page(
        "column-loss",
        "Loss of a column",
        "Follow a floor from its energy balance to its chance of surviving a lost column.",
    ),
    Page(
        "steel-truss",
        "A steel truss",
        "Size a roof truss under snow so that the whole system lasts its service life.",
    ),
    Page(
        "workbench",
        "Workbench",
        "Type a limit state of your own, fit laws to your data, and get a checked β.",
    ),
)
