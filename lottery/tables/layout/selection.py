"""Choose the rows that are units, and account for all the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile

from lottery.errors import counted, quoted
from lottery.protocol.values.decimals import tidy_decimal
from lottery.protocol.values.text import normalised
from lottery.tables.faults import Findings, TableError, listed
from lottery.tables.grid import Grid, Row, all_tidy, cell_at, filled, text_of
from lottery.tables.layout import notes
from lottery.tables.layout.columns import Columns, described
from lottery.tables.layout.header import Layout, heading_key
from lottery.tables.layout.shapes import check_shapes
from lottery.tables.layout.vocabulary import has_note_label, is_total_label


@dataclass(frozen=True)
class Selection:
    indices: list[int]
    names: list[str]
    excluded: list[int]
    by_number: bool  # the user gave the rows


def select_rows(grid: Grid, layout: Layout, columns: Columns, exclude: Sequence[str], findings: Findings) -> Selection:
    rows = grid.rows
    unwanted = set(map(normalised, exclude))
    body = layout.body or [
        i for i in range(layout.body_start, len(rows)) if (row := rows[i]) and (row[0].strip() or filled(row))
    ]
    titles = [i for i in range(layout.body_start) if filled(rows[i]) and i not in layout.header_rows]
    comments: list[int] = []
    footnotes: list[int] = []
    if layout.body:
        titles = []
        if outside := sum(map(bool, map(filled, rows))) - len(body) - len(layout.header_rows):
            findings.notices.append(f"Left out {counted(outside, 'row')} outside --rows.")
    elif grid.keys is None:
        comments = _comments(grid, body, columns)
        body = _without(body, comments)
        if columns.population is None:
            footnotes = _notes_below_list(grid, body, findings)
            for index in (i for top in layout.header_rows for i in body if rows[i] == rows[top]):
                findings.fault(index, f"{grid.cited(index)} repeats the header.", "leave it out with --rows.")
        else:
            if not layout.header_rows:
                titles = _notes_at_edge(grid, body, columns.population, from_top=True)
            body = _without(body, titles)
            footnotes = _below_total(grid, body, columns) or _notes_at_edge(grid, body, columns.population, False)
        body = _without(body, footnotes)
    elif len(body) < len(rows):
        body = list(range(len(rows)))
    excluded = _excluded(grid, [*titles, *comments, *body, *footnotes], columns, unwanted)
    body, titles = _without(body, excluded), _without(titles, excluded)
    if columns.population is not None and layout.header_rows and body and not layout.header_was_given:
        _check_titles(grid, titles, body, columns.names, columns.population, findings)
    check_shapes(grid, layout, body, columns.population, findings)
    for kind, indices in (("a title", titles), ("a comment", comments), ("a footnote", footnotes)):
        if indices:
            findings.notices.append(f"Left out as {kind}: {listed(map(grid.cited, indices), len(indices))}.")
    if excluded:
        findings.notices.append(f"Left out by --exclude: {listed(map(grid.cited, excluded), len(excluded))}.")
    for column, values in columns.where.items():
        body = _matching(grid, body, column, values, described(layout, column), findings)
        wanted = set(map(_comparable, values))
        excluded = [index for index in excluded if _comparable(cell_at(rows[index], column)) in wanted]
    return Selection(body, _names(grid, body, columns.names), excluded, bool(layout.body))


def _without(indices: list[int], unwanted: list[int]) -> list[int]:
    dropped = set(unwanted)
    return [index for index in indices if index not in dropped] if dropped else indices


def _names(grid: Grid, indices: list[int], columns: list[int]) -> list[str]:
    parts = [
        cells if all_tidy(cells) else [normalised(str(cell)) for cell in cells]
        for cells in (grid.cells(indices, column) for column in columns)
    ]
    if len(parts) == 1:
        return parts[0]
    return [", ".join(filter(None, name)) for name in zip(*parts, strict=True)]


def _comments(grid: Grid, body: list[int], columns: Columns) -> list[int]:
    rows = grid.rows
    suspects = (i for i in body if not (rows[i][0] or "".join(rows[i][:4]))[:1].isalnum())
    return [index for index in suspects if notes.is_comment(grid, rows[index], columns.population)]


def _below_total(grid: Grid, body: list[int], columns: Columns) -> list[int]:
    """Return the lone cells after a closing total. The total is checked later, so no unit is among them."""
    lone = list(takewhile(lambda index: notes.is_lone_text(grid.rows[index]), reversed(body)))
    before = body[-len(lone) - 1 : len(body) - len(lone)]
    return lone[::-1] if any(map(is_total_label, _names(grid, before, columns.names))) else []


def _notes_at_edge(grid: Grid, body: list[int], population: int, from_top: bool) -> list[int]:
    """Return the unbroken run of notes at one end of the body."""
    rows = grid.rows
    inward = body if from_top else body[::-1]
    depth = next(
        (depth for depth, i in enumerate(inward) if not notes.is_note(rows[i], population, True, from_top)), len(body)
    )
    if not from_top:
        # Below a note that a blank row sets apart, whatever has no population belongs to the notes.
        tail = takewhile(lambda i: notes.lacks_population(rows[i], population), inward[:-1])
        starts = [at + 1 for at, i in enumerate(tail) if i - inward[at + 1] > 1 and _opens_notes(rows[i], population)]
        depth = max([depth, *starts])
    if not depth or depth == len(body):
        return []
    # Blank rows set nothing apart where they also lie between the units.
    spaced = depth + 1 < len(body) and abs(inward[depth + 1] - inward[depth]) > 1
    found: list[int] = []
    for steps, index in enumerate(reversed(inward[:depth]), 1):
        set_apart = not spaced and abs(index - inward[depth]) > steps
        if found or notes.is_note(rows[index], population, set_apart, from_top):
            found.append(index)
    return sorted(found)


def _opens_notes(row: Row, population: int) -> bool:
    return notes.is_note(row, population, set_apart=True, at_top=False)


def _notes_below_list(grid: Grid, body: list[int], findings: Findings) -> list[int]:
    """Return the notes that end a list. With no number to miss, prose may be an entry, such as a project's title."""
    rows = grid.rows
    labelled = list(takewhile(lambda index: has_note_label(text_of(rows[index])), reversed(body[1:])))
    last = body[-len(labelled) - 3 : len(body) - len(labelled)]
    if len(last) == 3 and last[2] - last[1] > last[1] - last[0]:
        if notes.is_note(rows[last[2]], len(rows[last[2]]), set_apart=True, at_top=False):
            span = f"{grid.numbers[body[0]]}..{grid.numbers[last[1]]}"
            hint = f"give --rows {span} to leave it out, or --rows {grid.numbers[body[0]]}.. to keep it."
            findings.fault(last[2], f"{grid.cited(last[2])} could be a note or an entry.", hint)
        else:
            findings.warnings.append(f"Kept {grid.cited(last[2])}, though a blank row sets it apart.")
    return labelled[::-1]


def _excluded(grid: Grid, indices: list[int], columns: Columns, unwanted: set[str]) -> list[int]:
    if not unwanted:
        return []
    names = _names(grid, indices, columns.names)
    labels = (name or text_of(grid.rows[index]) for index, name in zip(indices, names, strict=True))
    found = {index: label for index, label in zip(indices, labels, strict=True) if label in unwanted}
    if unmatched := sorted(unwanted - set(found.values())):
        alike = next((name for name in names if name.casefold() == unmatched[0].casefold()), None)
        raise TableError(
            f"--exclude matches no row: {listed(map(quoted, unmatched), len(unmatched))}.",
            f"the table has {quoted(alike)}." if alike else "give the whole name, as the table spells it.",
        )
    return sorted(found)


def _check_titles(
    grid: Grid, titles: list[int], body: list[int], names: list[int], population: int, findings: Findings
) -> None:
    below = f"{grid.numbers[body[0]]}..{grid.numbers[body[-1]]}"
    for index, name in zip(titles, _names(grid, titles, names), strict=True):
        if notes.could_be_unit_above_header(grid.rows[index], name, population):
            findings.fault(
                index,
                f"{grid.cited(index)} looks like a unit, but stands above the header.",
                f"give --rows {below} if it is no unit, "
                f"or else --rows {grid.numbers[index]},{below} with --header-row.",
            )


@lru_cache(maxsize=1024)
def _comparable(cell: str) -> str:
    return tidy_decimal(heading_key(cell))


def _matching(grid: Grid, body: list[int], column: int, values: list[str], label: str, findings: Findings) -> list[int]:
    cells = list(map(_comparable, grid.cells(body, column)))
    present = set(cells)
    for value in values:
        if _comparable(value) not in present:
            seen = dict.fromkeys(map(normalised, grid.cells(body, column)))
            raise TableError(
                f"no remaining row has {quoted(value)} in {label}.",
                f"--where can match {listed(map(quoted, seen), len(seen))}." if seen else None,
            )
    wanted = set(map(_comparable, values))
    kept = [index for index, cell in zip(body, cells, strict=True) if cell in wanted]
    choices = " or ".join(map(quoted, values))
    findings.notices.append(f"Left out {counted(len(body) - len(kept), 'row')} where {label} is not {choices}.")
    if "" not in wanted and "" in present:
        findings.warnings.append(f"--where left out {grid.cited(body[cells.index('')])}, whose {label} is blank.")
    return kept
