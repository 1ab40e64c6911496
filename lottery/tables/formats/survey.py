"""What calamine does not tell about a sheet, gathered before it loads one."""

from dataclasses import dataclass, field

from lottery.errors import quoted
from lottery.tables.faults import TableError
from lottery.tables.limits import MAX_COLUMNS, MAX_ROWS, MAX_SHEET_CELLS

ERROR_CELL = ("#ERROR", "is a formula's error")
UNSAVED_FORMULA = ("=...", "is a formula whose value was never saved")


@dataclass
class Survey:
    """Rows and columns count from 0."""

    height: int = 0
    width: int = 0
    hidden_rows: list[range] = field(default_factory=list)
    # Calamine gives these as blanks, and a blank maximum or a blank row would pass.
    broken_cells: dict[tuple[int, int], tuple[str, str]] = field(default_factory=dict)

    def reach(self, row: int, column: int) -> None:
        if row >= self.height:
            self.height = row + 1
        if column >= self.width:
            self.width = column + 1

    def check_extent(self, name: str) -> None:
        """Calamine allocates the whole rectangle, however few cells are filled."""
        if self.height * self.width > MAX_SHEET_CELLS or self.height > MAX_ROWS or self.width > MAX_COLUMNS:
            raise TableError(
                f"the sheet {quoted(name)} reaches row {self.height:,} and column {self.width:,}, past the "
                f"limit of {MAX_SHEET_CELLS:,} cells, {MAX_ROWS:,} rows or {MAX_COLUMNS:,} columns.",
                "delete the stray cells far from the table, or save the table as CSV.",
            )
