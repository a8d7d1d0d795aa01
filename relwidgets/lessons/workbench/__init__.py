"""The workbench: from a typed formula, a problem file or measurements to a checked β."""

from relwidgets.widgets import workbench as dashboard

__all__ = ["dashboard"]
