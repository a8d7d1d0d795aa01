"""The workbench: from a typed formula, a problem file or measurements to a checked β."""

from relwidgets.widgets.explorer.workbench.page import dashboard

__all__ = ["dashboard"]
