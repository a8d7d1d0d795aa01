"""Reading measurements as people really save and paste them."""

from .reading import MAX_TABLE_BYTES, NumericColumn, numeric_column, read_pasted, read_table, sheet_names

__all__ = ["MAX_TABLE_BYTES", "Column", "numeric_column", "read_pasted", "read_table", "sheet_names"]

Column = NumericColumn  # its name in the first release
