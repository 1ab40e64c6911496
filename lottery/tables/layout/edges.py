"""Rows that read as units, but whose number may be the year of a header, a title or a footnote."""

from decimal import Decimal

from lottery.tables.faults import Findings
from lottery.tables.grid import Grid, cell_at
from lottery.tables.layout.header import Layout
from lottery.tables.layout.selection import Selection
from lottery.tables.numerals import is_year

_NEIGHBOURS = 20


def check_edges(
    grid: Grid, layout: Layout, chosen: Selection, values: list[str], column: int, findings: Findings
) -> None:
    indices = chosen.indices
    if grid.keys is not None or layout.body or len(indices) < 2:
        return
    # A header of years, repeated after a page break, reads as a unit.
    for top in layout.header_rows:
        if is_year(cell_at(header := grid.rows[top], column)):
            if _any_of_a_years_size(values[:_NEIGHBOURS]) and not layout.header_was_given:
                findings.warnings.append(f"Took {grid.cited(top)} for the header, not for a unit.")
            for index in (index for index in indices if grid.rows[index] == header):
                findings.fault(index, f"{grid.cited(index)} repeats the header.", "leave it out with --rows.")
    for end, inner in ((0, slice(1, _NEIGHBOURS)), (-1, slice(-2, -_NEIGHBOURS, -1))):
        if end == 0 and (layout.header_rows or layout.header_was_given):
            continue
        index, neighbours = indices[end], indices[inner]
        set_apart = len(neighbours) > 1 and _has_gap(grid, index, neighbours[0]) > _has_gap(grid, *neighbours[:2])
        if not is_year(cell_at(grid.rows[index], column)):
            if set_apart:
                findings.warnings.append(f"Kept {grid.cited(index)} as a unit, though a blank row sets it apart.")
            continue
        unlike = not _any_of_a_years_size(values[inner])
        part = "a header or a title" if end == 0 else "a footnote"
        if set_apart or (end == 0 and unlike):
            first, last = grid.numbers[indices[0]], grid.numbers[indices[-1]]
            without = f"--header-row {first}" if end == 0 else f"--rows {first}..{grid.numbers[neighbours[0]]}"
            hint = f"give {without} if it is no unit, or --rows {first}..{last} if it is one."
            findings.fault(index, f"{grid.cited(index)} could be a unit, or {part} with a year.", hint)
        elif end == 0 or unlike:
            findings.warnings.append(f"Kept {grid.cited(index)} as a unit, though it may be {part} with a year.")


def _any_of_a_years_size(values: list[str]) -> bool:
    return any(value and 200 <= Decimal(value) <= 20_000 for value in values)


def _has_gap(grid: Grid, one: int, other: int) -> bool:
    between = grid.rows[min(one, other) + 1 : max(one, other)]
    return any(not "".join(row).strip() for row in between)
