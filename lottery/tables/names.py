"""Check the units' names: what the protocol forbids, repeats, and names that only look the same."""

import re
import unicodedata

from lottery.errors import counted, quoted
from lottery.protocol.limits import MAX_NAME_LENGTH
from lottery.protocol.text import FormatError, tidy_text
from lottery.tables.faults import SHOWN, Findings
from lottery.tables.grid import Grid, StoredNumber, Unusable, cell_at
from lottery.tables.selection import Selection
from lottery.tables.vocabulary import has_note_label

# Unicode's Default_Ignorable_Code_Point, but for the unassigned, and the blank braille pattern.
_INVISIBLE = re.compile(
    "[\xad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u2060-\u2064\u206a-\u206f\u2800\u3164"
    "\ufe00-\ufe0f\ufeff\uffa0\U000e0001-\U000e01ef]"
)
_TWICE_ENCODED = re.compile("[ÂÃ][\xa1-\xbf\u0153\u0178\u2013]|â€")
_HOLDS_A_CELL = re.compile(r"[;|] ?[0-9]+$")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")


def check_names(grid: Grid, chosen: Selection, columns: list[int], findings: Findings) -> None:
    doubts: dict[str, list[int]] = {}
    for index, name in zip(chosen.indices, chosen.names, strict=True):
        if 0 < len(name) <= MAX_NAME_LENGTH and name.isascii() and name.isprintable():
            if name[0] != "#" and ";" not in name and "|" not in name and ":" not in name:
                continue
        elif fault := _fault(name):
            findings.fault(index, f"{grid.cited(index) if not name else grid.place(index)}: {fault}")
            continue
        if _SPREADSHEET_ERROR.fullmatch(name):
            findings.fault(index, f"{grid.place(index)}: the name {quoted(name)} is a formula's error.")
        elif name.startswith("# ") and grid.delimiter:
            findings.fault(
                index,
                f"{grid.cited(index)} could be a comment or a unit.",
                f"leave it out with --exclude {quoted(name, 200)}, or remove the # to keep it.",
            )
        elif doubt := _doubt(name, grid):
            doubts.setdefault(doubt, []).append(index)
    if not grid.delimiter or len(columns) > 1:
        _check_cells(grid, chosen, columns, doubts, findings)
    for doubt, indices in doubts.items():
        more = f" The same goes for {counted(len(indices) - 1, 'more name')}." if len(indices) > 1 else ""
        findings.warnings.append(f"The name in {grid.cited(indices[0])} {doubt}.{more}")
    _check_repeats(grid, chosen, findings)


def _fault(name: str) -> str | None:
    if not _INVISIBLE.sub("", name).strip():
        return "the name is missing."
    if "\ufffd" in name:
        return f"the name {quoted(name)} lost a letter when the file was saved in the wrong encoding."
    try:
        tidy_text(name, "the name", MAX_NAME_LENGTH)
    except FormatError as error:
        return str(error)
    return None


def _doubt(name: str, grid: Grid) -> str | None:
    if _INVISIBLE.search(name):
        return "holds an invisible character"
    if _TWICE_ENCODED.search(name):
        return "looks like UTF-8 read in another encoding"
    if has_note_label(name):
        return "begins like a note, but has a population, and was read as a unit"
    if grid.delimiter and name.startswith("#"):
        return "begins with #, and was read as a unit, not as a comment"
    if grid.delimiter and _HOLDS_A_CELL.search(name):
        return "seems to hold another delimiter and a number"
    return None


def _check_cells(
    grid: Grid, chosen: Selection, columns: list[int], doubts: dict[str, list[int]], findings: Findings
) -> None:
    for column in columns:
        for index in chosen.indices:
            cell = cell_at(grid.rows[index], column)
            if isinstance(cell, Unusable):
                message = f"{grid.place(index)}: the name {quoted(cell)} {cell.reason}."
                findings.fault(index, message, "store the name as text.")
            elif isinstance(cell, StoredNumber):
                doubts.setdefault("is stored as a number, so any leading zeros are lost", []).append(index)
            elif len(columns) > 1 and not cell.strip():
                doubts.setdefault(f"has nothing in column {column + 1}", []).append(index)


def _appearance(name: str) -> str:
    if not name.isascii():
        name = " ".join(unicodedata.normalize("NFKC", _INVISIBLE.sub("", name)).split())
    return name.casefold()


def _check_repeats(grid: Grid, chosen: Selection, findings: Findings) -> None:
    # Hashes take less memory than a second copy of every name.
    if len(set(map(hash, map(_appearance, chosen.names)))) == len(chosen.names):
        return
    first_row: dict[str, int] = {}
    first_alike: dict[str, str] = {}
    alike = 0
    for index, name in zip(chosen.indices, chosen.names, strict=True):
        if not name:
            continue
        if (earlier := first_row.setdefault(name, index)) != index:
            findings.fault(
                index,
                f"{grid.place(index)}: the name {quoted(name)} is also in {grid.place(earlier)}.",
                "rename one, join columns by giving --name-column twice, or keep some rows with --where.",
            )
        elif (other := first_alike.setdefault(_appearance(name), name)) != name and (alike := alike + 1) <= SHOWN:
            findings.warnings.append(
                f"The names {quoted(other)} ({grid.place(first_row[other])}) and {quoted(name)} "
                f"({grid.place(index)}) differ only by letter case or invisible characters."
            )
    if alike > SHOWN:
        findings.warnings.append(f"The same goes for {counted(alike - SHOWN, 'more name')}.")
