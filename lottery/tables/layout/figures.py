"""Read the chosen rows' populations, bounds and labels."""

from lottery.errors import quoted
from lottery.protocol.values.limits import MAX_INTEGER, MAX_NAME_LENGTH
from lottery.protocol.values.text import normalised, text_fault
from lottery.tables.faults import Findings, listed
from lottery.tables.grid import Grid, StoredNumber, Unusable, all_tidy, cell_at
from lottery.tables.layout.selection import Selection
from lottery.tables.numerals import Numbers, footnote_mark, read_numbers

_SPREADSHEET_DIGITS = 15
_PROSE_LENGTH = 30


def read_populations(
    grid: Grid, chosen: Selection, column: int | None, mark: str | None, as_tickets: bool, findings: Findings
) -> Numbers:
    if column is None:
        return Numbers(["1"] * len(chosen.indices))
    cells = grid.cells(chosen.indices, column)
    numbers = read_numbers(cells, mark, lambda position: grid.place(chosen.indices[position]))
    if as_tickets and "." in "".join(numbers.values):
        numbers.faults |= {i: "is not a whole number" for i, value in enumerate(numbers.values) if "." in value}
    what = "number of tickets" if as_tickets else "population"
    for position, reason in numbers.faults.items():
        index, name = chosen.indices[position], chosen.names[position]
        message = _message(grid, index, column, what, name, reason)
        findings.fault(index, message, _way_past(grid, chosen, numbers, cells[position], position))
    if numbers.marked:
        marks = (f"{quoted(footnote_mark(cells[i]))} in {grid.place(chosen.indices[i])}" for i in numbers.marked)
        findings.notices.append(f"Dropped footnote marks from numbers: {listed(marks, len(numbers.marked))}.")
    if numbers.inference:
        findings.notices.append(numbers.inference)
    if grid.delimiter is None:
        _warn_of_float_noise(grid, chosen, cells, findings)
    return numbers


def _way_past(grid: Grid, chosen: Selection, numbers: Numbers, cell: str, position: int) -> str:
    """A row with digits for its population is a unit, so no hint offers to leave it out."""
    if any(map(str.isdigit, cell)) and len(cell) < _PROSE_LENGTH:
        return "correct the cell."
    indices, faults = chosen.indices, numbers.faults
    if position == next(iter(faults)) and 1 < len(faults) < len(indices):
        sound = [at for at in range(len(indices)) if at not in faults]
        first, last = sound[0], sound[-1]
        if last - first < len(sound) and last + 1 < len(indices) and indices[last + 1] - indices[last] > 1:
            span = f"{grid.numbers[indices[first]]}..{grid.numbers[indices[last]]}"
            return f"if none of these rows is a unit, give --rows {span}. Otherwise correct the cells."
    ways = f"--exclude {quoted(chosen.names[position], 200)}" if chosen.names[position] else "--rows"
    header = "" if position else ", or if it is the header, name it with --header-row"
    return f"correct the cell. Only if the row is no unit, leave it out with {ways}{header}."


def _message(grid: Grid, index: int, column: int, what: str, name: str, reason: str) -> str:
    cell = cell_at(grid.rows[index], column)
    owner, shown = f" of {quoted(name)}" if name else "", f", {quoted(cell)}," if cell.strip() else ""
    return f"{grid.place(index)}, column {column + 1}: the {what}{owner}{shown} {reason}."


def _warn_of_float_noise(grid: Grid, chosen: Selection, cells: list[str], findings: Findings) -> None:
    for index, cell in zip(chosen.indices, cells, strict=True):
        if isinstance(cell, StoredNumber) and len(cell.replace(".", "").lstrip("0")) > _SPREADSHEET_DIGITS:
            findings.warnings.append(
                f"The population in {grid.place(index)} is stored as {quoted(cell)}, with more digits than a "
                "spreadsheet shows. All of them count."
            )
            return


def read_bounds(
    grid: Grid, chosen: Selection, column: int | None, what: str, mark: str | None, findings: Findings
) -> list[int | None]:
    """Return each row's bound, and None where its cell is blank."""
    bounds: list[int | None] = [None] * len(chosen.indices)
    if column is None:
        return bounds
    cells = grid.cells(chosen.indices, column)
    given = [position for position, cell in enumerate(cells) if cell.strip()]
    numbers = read_numbers([cells[i] for i in given], mark, lambda i: grid.place(chosen.indices[given[i]]))
    for i, (position, value) in enumerate(zip(given, numbers.values, strict=True)):
        if value.isdigit() and (bound := int(value)) <= MAX_INTEGER:
            bounds[position] = bound
            continue
        index = chosen.indices[position]
        reason = numbers.faults.get(i, "is not a whole number below 2^53")
        message = _message(grid, index, column, what, chosen.names[position], reason)
        findings.fault(index, message, f"write a whole number, or leave the cell blank for no {what}.")
    return bounds


def read_labels(grid: Grid, chosen: Selection, column: int, what: str, needed: bool, findings: Findings) -> list[str]:
    """Return each row's tidied text. Unless it is `needed`, it may be blank, a date or a truth value."""
    cells = grid.cells(chosen.indices, column)
    distinct = list(set(cells))
    if all_tidy(distinct) and all(distinct) and max(map(len, distinct)) <= MAX_NAME_LENGTH and not needed:
        return cells
    labels = {cell: normalised(str(cell)) for cell in distinct}
    faults = {cell: text_fault(label, MAX_NAME_LENGTH) for cell, label in labels.items() if label or needed}
    for index, name, cell in zip(chosen.indices, chosen.names, cells, strict=True):
        is_unusable = isinstance(cell, Unusable) and (needed or not cell.reason.startswith(("is a date", "is a truth")))
        if fault := cell.reason if is_unusable and isinstance(cell, Unusable) else faults.get(cell):
            findings.fault(index, f"{grid.place(index)}, column {column + 1}: the {what} of {quoted(name)} {fault}.")
    return list(map(labels.__getitem__, cells))
