"""A person's CSV, spreadsheet or JSON file, read into units. docs/tables.md states the forms and limits."""

from lottery.tables.entrants import EntrantList, read_list
from lottery.tables.faults import TableError
from lottery.tables.options import TableOptions
from lottery.tables.reader import Table, read_table

__all__ = ["EntrantList", "Table", "TableError", "TableOptions", "read_list", "read_table"]
