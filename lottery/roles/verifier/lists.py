"""Whether a verifier's own file is a table of units or a list of people turns on what the transcript is a draw of."""

from typing import Annotated

import msgspec

from lottery.errors import LotteryError
from lottery.protocol.values.encoding import as_utf8, checked_punctuation
from lottery.protocol.values.limits import MAX_COLUMNS, MAX_ENTRANTS, MAX_FILE_BYTES
from lottery.protocol.values.text import FormatError
from lottery.system.documents import naming
from lottery.system.files import FilePath, read_file


class Outline(msgspec.Struct):
    kind: str | None = None
    columns: Annotated[list[str], msgspec.Meta(max_length=MAX_COLUMNS)] = []


class _Holder(msgspec.Struct):
    problem: Outline


def outline(data: bytes) -> Outline | None:
    """Glance at a transcript's problem, and check nothing. None means that check 1 will fail."""
    try:
        utf8 = as_utf8(data)
        checked_punctuation(utf8)
        return msgspec.json.decode(utf8, type=_Holder).problem
    except (ValueError, LotteryError):
        return None


def read_withdrawals(path: FilePath) -> list[str]:
    with naming(path):
        return parse_withdrawals(read_file(path, MAX_FILE_BYTES))


def parse_withdrawals(data: bytes) -> list[str]:
    """Read one name a line. Blank lines are skipped."""
    if max(data.count(b"\n"), data.count(b"\r")) > 2 * MAX_ENTRANTS:
        raise FormatError(f"there are more lines than a draw of {MAX_ENTRANTS:,} entrants, the limit, could need.")
    try:
        lines = [line.decode() for line in as_utf8(data).splitlines()]
    except UnicodeError:
        raise FormatError("the withdrawals are not UTF-8 text.", "save the file as UTF-8.") from None
    return [line for line in lines if line.strip()]
