"""Check the units' names: what the protocol forbids, repeats, and names that only look the same."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from lottery.errors import counted, quoted
from lottery.protocol.values.decimals import POPULATION
from lottery.protocol.values.limits import MAX_NAME_LENGTH
from lottery.protocol.values.text import FormatError, tidy_text
from lottery.tables.faults import SHOWN, Findings, listed
from lottery.tables.grid import Grid, StoredNumber, Unusable, all_tidy, cell_at, text_of
from lottery.tables.layout.columns import Columns
from lottery.tables.layout.selection import Selection
from lottery.tables.layout.vocabulary import has_note_label
from lottery.tables.numerals import added

# Unicode's Default_Ignorable_Code_Point, but for the unassigned, and the blank braille pattern.
_INVISIBLE = re.compile(
    "[\xad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u2060-\u2064\u206a-\u206f\u2800\u3164"
    "\ufe00-\ufe0f\ufeff\uffa0\U000e0001-\U000e01ef]"
)
_SUSPECT = re.compile(f"[#;|:<ÂÃ€\ufffd{_INVISIBLE.pattern[1:-1]}]")
_TWICE_ENCODED = re.compile("[ÂÃ][\xa1-\xbf\u0153\u0178\u2013]|â€")
# Tidying would make spaces of these. A line break may wrap a long name, but these mean cells run together.
_BLANK_CONTROL = re.compile("[\t\v\f\x85]")
_HOLDS_A_CELL = re.compile(r"[;|] ?[0-9]+$")
_COLUMNS_COMPARED = 50
_HTML = re.compile(r"</[a-z]+>|<br ?/?>|&(?:[a-z]{2,6}|#[0-9]+);")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")


def check_names(grid: Grid, chosen: Selection, columns: Columns, may_repeat: bool, findings: Findings) -> None:
    doubts: dict[str, list[int]] = {}
    for index, name in _unusual(chosen):
        if not _INVISIBLE.sub("", name).strip():
            label = quoted(name or text_of(grid.rows[index]), 200)
            hint = f"give it one, or if the row is not a unit, leave it out with --exclude {label}."
            findings.fault(index, f"{grid.cited(index)} has no name.", hint)
        elif fault := _fault(name):
            findings.fault(index, f"{grid.place(index)}: {fault}")
        elif name.startswith("# ") and grid.delimiter and not chosen.by_number:
            findings.fault(
                index,
                f"{grid.cited(index)} could be a comment or a unit.",
                f"leave it out with --exclude {quoted(name, 200)}, or keep it with --rows.",
            )
        elif doubt := _doubt(name, grid):
            doubts.setdefault(doubt, []).append(index)
    _check_cells(grid, chosen, columns.names, doubts, findings)
    for doubt, indices in doubts.items():
        more = f" The same goes for {counted(len(indices) - 1, 'more name')}." if len(indices) > 1 else ""
        findings.warnings.append(f"The name in {grid.cited(indices[0])} {doubt}.{more}")
    _check_repeats(grid, chosen, columns, may_repeat, findings)


def _unusual(chosen: Selection) -> Iterator[tuple[int, str]]:
    """Yield the rows whose names need a closer look."""
    names = chosen.names
    if all(names) and max(map(len, names), default=0) <= MAX_NAME_LENGTH and _is_ordinary("".join(names)):
        return
    for index, name in zip(chosen.indices, names, strict=True):
        if not (0 < len(name) <= MAX_NAME_LENGTH and _is_ordinary(name)):
            yield index, name


def _is_ordinary(text: str) -> bool:
    return text.isprintable() and not _SUSPECT.search(text)


def _fault(name: str) -> str | None:
    if _SPREADSHEET_ERROR.fullmatch(name):
        return f"the name {quoted(name)} is a formula's error."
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
    if _HTML.search(name):
        return "holds HTML, which is kept as text"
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
        if all_tidy(cells := grid.cells(chosen.indices, column)):
            continue
        for index, cell in zip(chosen.indices, cells, strict=True):
            if type(cell) is str and cell.isprintable() and cell.strip():
                continue
            if isinstance(cell, Unusable):
                message = f"{grid.place(index)}: the name {quoted(cell)} {cell.reason}."
                findings.fault(index, message, "store the name as text.")
            elif isinstance(cell, StoredNumber):
                doubts.setdefault("is stored as a number, so any leading zeros are lost", []).append(index)
            elif control := _BLANK_CONTROL.search(cell.strip()):
                cause = f"holds the control character U+{ord(control[0]):04X}"
                findings.fault(index, f"{grid.place(index)}: the name {quoted(cell)} {cause}.")
            elif "\n" in cell.strip() or "\r" in cell.strip():
                doubts.setdefault("has a line break, which was read as a space", []).append(index)
            elif len(columns) > 1 and not cell.strip():
                doubts.setdefault(f"has nothing in column {column + 1}", []).append(index)


def _appearance(name: str) -> str:
    if not name.isascii():
        name = " ".join(unicodedata.normalize("NFKC", _INVISIBLE.sub("", name[:MAX_NAME_LENGTH])).split())
    return name.casefold()


def _check_repeats(grid: Grid, chosen: Selection, columns: Columns, may_repeat: bool, findings: Findings) -> None:
    # Hashes take less memory than a second copy of every name.
    appearance = str.lower if all(map(str.isascii, chosen.names)) else _appearance
    if len(set(map(hash, map(appearance, chosen.names)))) == len(chosen.names):
        return
    first_row: dict[str, int] = {}
    first_alike: dict[str, str] = {}
    alike, hint = 0, None
    for index, name in zip(chosen.indices, chosen.names, strict=True):
        if not name:
            continue
        if (earlier := first_row.setdefault(name, index)) != index:
            if may_repeat:
                continue
            hint = hint or _way_past_repeats(grid, chosen, columns, earlier, index)
            findings.fault(
                index, f"{grid.place(index)}: the name {quoted(name)} is also in {grid.place(earlier)}.", hint
            )
        elif (other := first_alike.setdefault(_appearance(name), name)) != name and (alike := alike + 1) <= SHOWN:
            findings.warnings.append(
                f"The names {quoted(other)} ({grid.place(first_row[other])}) and {quoted(name)} "
                f"({grid.place(index)}) differ only by letter case or invisible characters."
            )
    if alike > SHOWN:
        findings.warnings.append(f"The same goes for {counted(alike - SHOWN, 'more name')}.")


def _way_past_repeats(grid: Grid, chosen: Selection, columns: Columns, earlier: int, later: int) -> str:
    """Two rows that fall in different states or years are not one unit, so adding them up is not offered."""
    for column in range(min(len(grid.rows[earlier]), _COLUMNS_COMPARED)):
        if column != columns.population and grid.rows[earlier][column] != cell_at(grid.rows[later], column):
            cells = grid.cells(chosen.indices, column)
            if all(cell.strip() for cell in cells) and 2 * len(set(cells)) <= len(cells):
                return (
                    f"they differ in column {column + 1}. Keep some rows with --where {column + 1}=VALUE, "
                    "or join columns into the name by giving --name-column for each."
                )
    return (
        "if they are one and the same, and every row should count, --add-repeats adds them up. "
        "Otherwise join columns by giving --name-column twice, or keep some rows with --where."
    )


def add_repeats(
    grid: Grid, chosen: Selection, values: list[str], others: Sequence[Sequence[object]], findings: Findings
) -> set[int]:
    """Add each repeated name's values to its first row, and return the positions of its later rows."""
    firsts: dict[str, int] = {}
    later: dict[int, list[int]] = {}
    for position, name in enumerate(chosen.names):
        if (first := firsts.setdefault(name, position)) != position:
            later.setdefault(first, []).append(position)
            if any(column[position] != column[first] for column in others):
                index, earlier = chosen.indices[position], grid.cited(chosen.indices[first])
                message = f"{grid.cited(index)} has the name of {earlier}, but differs in another column that is used."
                findings.fault(index, message, "make them agree, or tell them apart by giving --name-column twice.")
    for first, positions in later.items():
        values[first] = f"{added(values[position] for position in (first, *positions)):f}"
        if not POPULATION.fullmatch(values[first]):
            findings.fault(chosen.indices[first], f"the rows of {quoted(chosen.names[first])} add up past 18 digits.")
    if later:
        shown = (f"{quoted(chosen.names[first])} ({len(rest) + 1} rows)" for first, rest in later.items())
        findings.notices.append(f"Added up repeated names: {listed(shown, len(later))}.")
    return {position for positions in later.values() for position in positions}
