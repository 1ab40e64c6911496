"""Rows that add up the others. Both the label and the figure must say so before one is left out."""

from collections.abc import Iterable
from decimal import Context, Decimal, localcontext
from enum import Enum, auto

from lottery.errors import quoted
from lottery.tables.faults import Findings
from lottery.tables.grid import Grid, StoredNumber
from lottery.tables.layout import vocabulary as known
from lottery.tables.layout.selection import Selection
from lottery.tables.numerals import Numbers, read_numbers

_EXACT = Context(prec=60)
_FLOAT_ERROR = Decimal("1e-13")


class _Label(Enum):
    TOTAL = auto()  # "Total", "Grand total", "TOTAL POPULATION1"
    LIKELY = auto()  # "Bavaria total", "All states", no name at all
    POSSIBLE = auto()  # "Total Recall", "Total Bavaria"


def _label(name: str) -> _Label | None:
    if known.is_total_label(name):
        return _Label.TOTAL
    found = known.words(name)
    is_all = found[:1] == ["all"] and known.TOTAL_COMPANIONS.issuperset(found)
    if not name or is_all or not known.TOTAL.isdisjoint(found[-1:]):
        return _Label.LIKELY
    return None if known.TOTAL.isdisjoint(found) else _Label.POSSIBLE


def _sum(values: Iterable[str]) -> Decimal:
    with localcontext(_EXACT):
        return sum(map(Decimal, filter(None, values)), Decimal(0))


def find_totals(grid: Grid, chosen: Selection, numbers: Numbers, column: int, findings: Findings) -> list[int]:
    """Return the positions, among the chosen rows, of the totals to leave out."""
    names, values = chosen.names, numbers.values
    labels = {end: label for end in (0, len(names) - 1) if (label := _label(names[end])) and values[end]}
    _check_inner_rows(grid, chosen, findings)
    if numbers.faults:
        # With a figure unread, no sum can be checked; the table is refused anyway.
        return [end for end, label in labels.items() if label is _Label.TOTAL]
    everything = _sum(values)
    excluded_cells = grid.cells(chosen.excluded, column)
    excluded = read_numbers(excluded_cells, numbers.mark or ".").values
    totals = []
    for end, label in labels.items():
        index, figure = chosen.indices[end], Decimal(values[end])
        twins = [e for e in labels if e == end or (values[e] == values[end] and labels[e] is _Label.TOTAL)]
        others = _EXACT.subtract(everything, _sum(values[twin] for twin in twins))
        # A spreadsheet adds fractions in floating point.
        inexact = isinstance(grid.rows[index][column], StoredNumber) and "." in values[end]
        adds_up = any(
            abs(_EXACT.subtract(figure, expected)) <= (figure * _FLOAT_ERROR if inexact else 0)
            for expected in (others, _EXACT.add(others, _sum(excluded)))
        )
        leave_out = f"leave it out with --exclude {quoted(names[end], 200)}"
        if adds_up and (label is _Label.TOTAL or (label is _Label.LIKELY and len(names) > 2)):
            totals.append(end)
            findings.notices.append(f"Left out as the total of the other rows: {grid.cited(index)}.")
        elif label is _Label.TOTAL:
            message = f"{grid.cited(index)} is labelled as a total, but the other rows add up to {others:f}."
            findings.fault(index, message, f"look for a missing or mistyped row, or {leave_out}.")
        elif adds_up and len(names) > 2 and names[end]:
            message = f"{grid.cited(index)} equals the sum of the others, and could be their total or a unit."
            findings.fault(index, message, f"{leave_out}; if it is a unit, move it between two others.")
        elif names[end] and (label is _Label.LIKELY or 2 * figure > others):
            findings.warnings.append(f"Kept {grid.cited(index)} as a unit: it is not the sum of the others.")
    if not totals and len(names) > 2:
        _warn_of_half(grid, chosen, values, everything, findings)
    return totals


def _check_inner_rows(grid: Grid, chosen: Selection, findings: Findings) -> None:
    # Searching all the names at once spares most tables a look at each.
    everything = known.folded("\n".join(chosen.names))
    if not (present := [word for word in known.TOTAL - known.TOTAL_BUT_MOSTLY_NAME if word in everything]):
        return
    subtotals = []
    for index, name in zip(chosen.indices[1:-1], chosen.names[1:-1], strict=True):
        if any(map(known.folded(name).__contains__, present)) and (label := _label(name)):
            if label is _Label.TOTAL:
                findings.fault(
                    index,
                    f"{grid.cited(index)} is labelled as a total, but is neither first nor last.",
                    f"leave it out with --exclude {quoted(name, 200)}.",
                )
            elif label is _Label.LIKELY:
                subtotals.append(index)
    if subtotals:
        findings.warnings.append(f"Kept {grid.cited(subtotals[0])} as a unit, though it may be a subtotal.")


def _warn_of_half(grid: Grid, chosen: Selection, values: list[str], total: Decimal, findings: Findings) -> None:
    half = f"{_EXACT.divide(total, 2).normalize(_EXACT):f}"
    if total and half in values:
        findings.warnings.append(
            f"Kept {grid.cited(chosen.indices[values.index(half)])} as a unit, though it equals the sum of "
            "the others. If it is their total, leave it out with --exclude."
        )
