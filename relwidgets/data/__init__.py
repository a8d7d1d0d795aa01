"""Tables, fitting and problem files. pandas and openpyxl are loaded only when they are needed."""

from relwidgets.model.distributions.maximum import Maximum, maximum_of

from .fitting import Comparison, Fit, compare, fit
from .problem_file import MAX_PROBLEM_BYTES, dumps, load, loads, save
from .tables import MAX_TABLE_BYTES, numeric_column, read_pasted, read_table, sheet_names

__all__ = [  # noqa: RUF022
    "read_table", "read_pasted", "numeric_column", "sheet_names", "MAX_TABLE_BYTES",
    "fit", "compare", "Fit", "Comparison", "maximum_of", "Maximum",
    "save", "load", "dumps", "loads", "MAX_PROBLEM_BYTES",
]  # fmt: skip
