"""How large a table may be. Each limit is checked before the memory is spent."""

from lottery.protocol.values.limits import MIB
from lottery.tables.faults import TableError

MAX_TABLE_BYTES = 256 * MIB
MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 20_000_000

MAX_UNPACKED_BYTES = 256 * MIB
MAX_SHEET_CELLS = 10_000_000
MAX_SHEETS = 256
MAX_WORKBOOK_MEMORY = 1024 * MIB
MAX_WORKBOOK_SECONDS = 120

CUT_DOWN = "save only the rows and columns that you need, as CSV."


def check_limit(amount: int, limit: int, things: str, holder: str = "the table") -> None:
    if amount > limit:
        raise TableError(f"{holder} is past the limit of {limit:,} {things}.", CUT_DOWN)
