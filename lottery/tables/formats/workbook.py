"""Read a workbook in a process of its own.

On a damaged or hostile file, calamine can ask for any amount of memory, and it aborts if refused. No
`except` catches that, so the child is given a memory limit and its death becomes an ordinary refusal.
"""

import json
import os
import subprocess
import sys
from contextlib import suppress

import msgspec

from lottery.protocol.values.limits import MIB
from lottery.tables.faults import Findings, TableError
from lottery.tables.formats.sheets import Cell, Sheet, read_sheet
from lottery.tables.grid import Grid, StoredNumber, unusable
from lottery.tables.limits import CUT_DOWN, MAX_WORKBOOK_MEMORY, MAX_WORKBOOK_SECONDS


class _Refusal(msgspec.Struct, tag=True):
    message: str
    hint: str | None


def read_workbook(data: bytes, wanted_sheet: str | None, weighted: bool, findings: Findings) -> Grid:
    # -P keeps the working folder, which may hold a stranger's files, off the child's import path.
    command = [sys.executable, "-B", "-P", "-m", __name__, json.dumps([wanted_sheet, weighted])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    try:
        child = subprocess.run(
            command, input=data, capture_output=True, env=environment, timeout=MAX_WORKBOOK_SECONDS, check=True
        )
        answer: Sheet | _Refusal = msgspec.msgpack.decode(child.stdout, type=Sheet | _Refusal)
    except subprocess.TimeoutExpired:
        raise TableError(f"the workbook is past the limit of {MAX_WORKBOOK_SECONDS} s to read.", CUT_DOWN) from None
    except (subprocess.CalledProcessError, msgspec.DecodeError):
        raise TableError(
            f"the workbook is damaged, or past the limit of {MAX_WORKBOOK_MEMORY // MIB:,} MiB of memory.",
            "open it in a spreadsheet and save the table as CSV.",
        ) from None
    except OSError:
        raise TableError("the workbook reader could not be started.", "save the table as CSV.") from None
    if isinstance(answer, _Refusal):
        raise TableError(answer.message, answer.hint)
    findings.notices += answer.notices
    rows = [tuple(map(_grid_cell, row)) for row in answer.rows]
    return Grid(rows, range(1, len(rows) + 1), answer.form, hidden=frozenset(answer.hidden_rows))


def _grid_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    shown, reason = cell
    return StoredNumber(shown) if reason is None else unusable(shown, reason)


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        for kind, limit in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, MAX_WORKBOOK_MEMORY)):
            # Refused where a lower limit is already in force.
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (limit, limit))


def _answer_parent() -> None:
    _limit_resources()
    answer: Sheet | _Refusal
    try:
        answer = read_sheet(sys.stdin.buffer.read(), *json.loads(sys.argv[1]))
    except TableError as error:
        answer = _Refusal(str(error), error.hint)
    sys.stdout.buffer.write(msgspec.msgpack.encode(answer))


if __name__ == "__main__":
    _answer_parent()
