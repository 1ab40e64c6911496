"""Find the header, and so where the body begins.

A row above the first numbers is a header only on evidence, since it may be a unit with a spoilt population.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

from lottery.errors import quoted
from lottery.protocol.values.text import normalised
from lottery.tables.faults import Findings, TableError
from lottery.tables.grid import Grid, Row, Unusable, cell_at, filled
from lottery.tables.layout import vocabulary as known
from lottery.tables.layout.extent import given_header, given_rows
from lottery.tables.numerals import looks_numeric
from lottery.tables.options import TableOptions

HEAD_ROWS = 100
_SAMPLE_ROWS = 1000
_SAMPLE_CELLS = 200_000
_EVIDENT = 2


@dataclass(frozen=True)
class Layout:
    grid: Grid
    header_rows: list[int]
    headings: dict[int, list[str]]  # for each column, its header's parts from top to bottom
    body_start: int
    body: list[int] | None  # the rows, if the user gave them
    sample: list[Row]  # the first rows that hold numbers
    used_columns: list[int]
    number_columns: frozenset[int]

    def heading(self, column: int) -> str:
        return " ".join(self.headings.get(column, ()))


def heading_key(text: str) -> str:
    return normalised(text).casefold()


def find_layout(grid: Grid, options: TableOptions, labels: Sequence[str], findings: Findings) -> Layout:
    body, header = given_rows(grid, options), given_header(grid, options)
    if grid.keys is not None or header is not None:
        return laid_out(grid, header or [], body, _holds_data)
    head = list(islice((i for i, row in enumerate(grid.rows) if any(map(str.strip, row))), HEAD_ROWS))
    asked = asked_headings(options, labels)
    first = body[0] if body else _first_data_row(grid, head, asked)
    sample = _sample(grid, body or range(first, len(grid.rows)), _holds_data)
    search = _HeaderSearch(grid, _used_columns(sample), _number_columns(sample), asked)
    excluded = set(map(normalised, options.exclude))
    above = [i for i in head if i < first and normalised(cell_at(grid.rows[i], search.label)) not in excluded]
    return laid_out(grid, search.header_rows(above, options, findings), body, _holds_data, first)


def laid_out(
    grid: Grid, header: list[int], body: list[int] | None, is_data: Callable[[Row], bool], first: int = 0
) -> Layout:
    """Return the layout under a header that is settled."""
    start = header[-1] + 1 if header else 0
    if start == len(grid.rows) and not body:
        raise TableError("the table has a header and no units.")
    sample = _sample(grid, body or range(max(start, first), len(grid.rows)), is_data)
    numeric = _number_columns(sample)
    if grid.keys is not None:
        keyed = {column: [normalised(key)] for column, key in enumerate(grid.keys)}
        return Layout(grid, [], keyed, 0, body, sample, list(keyed), numeric)
    headings = _headings([grid.rows[index] for index in header], numeric)
    return Layout(grid, header, headings, start, body, sample, _used_columns(sample), numeric)


def _sample(grid: Grid, indices: Sequence[int], is_data: Callable[[Row], bool]) -> list[Row]:
    window = [grid.rows[index] for index in indices[:_SAMPLE_ROWS]]
    del window[max(1, _SAMPLE_CELLS // (max(map(len, window)) + 1)) :]
    sample = window if grid.keys is not None else list(filter(is_data, window)) or list(filter(filled, window))[:1]
    if not sample:
        raise TableError("the table has a header and no units.")
    return sample


def _used_columns(sample: list[Row]) -> list[int]:
    return sorted({column for row in sample for column in filled(row)})


def asked_headings(options: TableOptions, labels: Sequence[str]) -> set[str]:
    given = [options.population_column, options.min_column, options.max_column, options.group_column, *labels]
    given += [*options.name_columns, *(condition.partition("=")[0] for condition in options.where)]
    return {heading_key(text) for text in given if text and (not looks_numeric(text) or known.is_year(text))}


def is_remark(row: Row) -> bool:
    return cell_at(row, 0).startswith(("# ", "```"))


def _holds_data(row: Row) -> bool:
    return len(filled(row)) >= 2 and any(map(looks_numeric, row)) and not is_remark(row)


def _number_columns(sample: list[Row]) -> frozenset[int]:
    votes: Counter[int] = Counter()
    for row in sample:
        for column in filled(row):
            votes[column] += 1 if looks_numeric(row[column]) else -1
    return frozenset(column for column, balance in votes.items() if balance >= 0)


def _reads_as_header(row: Row, asked: set[str]) -> bool:
    """Say whether a row is plainly a header, though it may hold years."""
    cells = [row[column] for column in filled(row)]
    if len(cells) < 2 or is_remark(row) or any(looks_numeric(c) and not known.is_year(c) for c in cells):
        return False
    return any(
        heading_key(cell) in asked or known.heads_units(cell) or known.is_only(cell, known.POPULATION) for cell in cells
    )


def _names_population(row: Row) -> bool:
    return any(known.mentions(cell, known.POPULATION) for cell in row)


def _first_data_row(grid: Grid, head: list[int], asked: set[str]) -> int:
    # Titles such as "Seats,435" hold numbers too, so the search starts at the header if one stands out.
    header = max(
        (index for index in head if _reads_as_header(grid.rows[index], asked)),
        key=lambda i: any(map(known.heads_units, grid.rows[i])) and _names_population(grid.rows[i]),
        default=None,
    )
    for index in range(0 if header is None else header + 1, len(grid.rows)):
        row = grid.rows[index]
        if any(row) and _holds_data(row) and not _continues_header(grid, index, header):
            return index
    if header is not None and (below := [index for index in head if index > header]):
        return below[0]
    if header is not None and not any(_holds_data(grid.rows[index]) for index in head):
        raise TableError("the table has a header and no units.")
    if (first := next((index for index in head if _holds_data(grid.rows[index])), None)) is None:
        raise TableError(
            "no row holds both a name and a number." + (f" The first is {grid.cited(head[0])}." if head else ""),
            "give each unit a row, with a comma, semicolon, tab or bar between its name and its population.",
        )
    return first


def _continues_header(grid: Grid, index: int, header: int | None) -> bool:
    """Say whether a row is years over columns, as in ",2010,2020"."""
    row = grid.rows[index]
    if not all(known.is_year(row[column]) for column in filled(row)):
        return False
    return not row[0].strip() and (header is None or filled(grid.rows[header])[0] not in filled(row))


@dataclass(frozen=True)
class _HeaderSearch:
    grid: Grid
    used: list[int]
    numeric: frozenset[int]
    asked: set[str]

    @property
    def label(self) -> int:
        """The column in which a unit's row is sure to hold text."""
        return next((column for column in self.used if column not in self.numeric), self.used[0])

    def _over_numbers(self, index: int) -> list[str]:
        row = self.grid.rows[index]
        return [row[column] for column in filled(row) if column in self.numeric and column != self.label]

    def _is_labelled(self, index: int) -> bool:
        return bool(cell_at(self.grid.rows[index], self.label).strip())

    def _could_head(self, index: int) -> bool:
        row = self.grid.rows[index]
        if len(filled(row)) == 1 and filled(row)[0] <= self.used[0]:
            return False
        if any(isinstance(cell, Unusable) or (looks_numeric(cell) and not known.is_year(cell)) for cell in row):
            return self._evidence(index) >= 2 * _EVIDENT
        if cells := self._over_numbers(index):
            return known.is_only(cell_at(row, self.label), known.NAME) or any(
                known.could_be_a_heading(cell) or heading_key(cell) in self.asked for cell in cells
            )
        return _reads_as_header(row, self.asked)

    def _evidence(self, index: int) -> int:
        row = self.grid.rows[index]
        headings = list(filter(known.could_be_a_heading, self._over_numbers(index)))
        signs = [
            any(heading_key(cell) in self.asked for cell in row),
            any(map(known.heads_units, row)),
            any(known.mentions(cell, known.QUANTITY) for cell in headings)
            or any(known.is_only(cell, known.POPULATION) for cell in row[self.label + 1 :]),
            not self._is_labelled(index) and bool(headings),
        ]
        return _EVIDENT * sum(signs) + (len(set(headings)) >= 2)

    def header_rows(self, above: list[int], options: TableOptions, findings: Findings) -> list[int]:
        candidates = [index for index in above if self._could_head(index)]
        if not candidates:
            return []
        rows = self.grid.rows
        main = max(candidates, key=lambda i: (self._evidence(i), not is_remark(rows[i]), len(filled(rows[i]))))
        if self._evidence(main) < _EVIDENT:
            if is_remark(rows[main]):
                return []
            self._doubt(main, options, findings)
        header = [main]
        for index in (index for index in above if index > main):
            if index not in candidates or not self._extends(header, index):
                break
            header.append(index)
        while header[0] - 1 in candidates and self._tops(header, header[0] - 1):
            header.insert(0, header[0] - 1)
        return header

    def _tops(self, header: list[int], index: int) -> bool:
        """Headings over several columns leave the first one empty, which a title does not."""
        return filled(self.grid.rows[index])[0] > self.used[0] or self._supplies_label(header, index)

    def _extends(self, header: list[int], index: int) -> bool:
        is_second_header = self._evidence(index) >= 2 * _EVIDENT
        return is_second_header or not self._is_labelled(index) or self._supplies_label(header, index)

    def _supplies_label(self, header: list[int], index: int) -> bool:
        label = cell_at(self.grid.rows[index], self.label)
        return known.heads_units(label) and not any(map(self._is_labelled, header))

    def _doubt(self, index: int, options: TableOptions, findings: Findings) -> None:
        if options.population_column is None:
            row = self.grid.rows[index]
            heading = (self._over_numbers(index) or [row[filled(row)[-1]]])[-1]
            raise TableError(
                f"{self.grid.cited(index)} could be a header, or a unit whose population is not a number.",
                "if it is a header, name the column of populations, as in "
                f"--population-column {quoted(normalised(heading))}.",
            )
        findings.warnings.append(f"Took {self.grid.cited(index)} for the header, not for a unit.")


def _headings(header: list[Row], numeric: frozenset[int]) -> dict[int, list[str]]:
    headings: dict[int, list[str]] = {}
    last_row = {column: depth for depth, row in enumerate(header) for column in filled(row)}
    for depth, row in enumerate(header):
        spanning = ""
        for column in range(max(last_row, default=-1) + 1):
            # A merged cell is saved in its first column only, yet heads every sub-heading below it.
            has_subheading = last_row.get(column, -1) > depth and column in numeric
            text = normalised(cell_at(row, column)) or (spanning if has_subheading else "")
            spanning = text if has_subheading else ""
            if text:
                headings.setdefault(column, []).append(text)
    return headings
