"""What runs a dashboard: its state, its background work and its line to the browser."""

from .markup import flat, format_power, rich, tone_sign, with_unit
from .parts import Control, Part, Record, View, Visible, resolve
from .script import Script, problem_code
from .session import Frame, Joined, Session, Sets
from .state import Call, Outcome, State, is_shown

__all__ = [
    "Call",
    "Control",
    "Frame",
    "Joined",
    "Outcome",
    "Part",
    "Record",
    "Script",
    "Session",
    "Sets",
    "State",
    "View",
    "Visible",
    "flat",
    "format_power",
    "is_shown",
    "problem_code",
    "resolve",
    "rich",
    "tone_sign",
    "with_unit",
]
