"""Find the header, and so where the body begins.

A row above the first numbers is a header only on evidence, since it may be a unit with a spoilt population.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise

from lottery.protocol.values.text import normalised
from lottery.tables.faults import Findings, TableError
from lottery.tables.grid import Grid, Row, Unusable, cell_at, filled
from lottery.tables.layout import vocabulary as known
from lottery.tables.layout.extent import given_header, given_rows
from lottery.tables.numerals import is_year, looks_numeric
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
    header_was_given: bool = False
    header_in_doubt: bool = False  # it could be a unit with a spoilt population

    def heading(self, column: int) -> str:
        return " ".join(self.headings.get(column, ()))

    def headed(self, text: str) -> list[int]:
        """Return the columns with this heading, or else those with it in one row of their heading."""
        key = heading_key(text)
        whole = [column for column in sorted(self.headings) if heading_key(self.heading(column)) == key]
        return whole or [column for column, parts in self.headings.items() if key in map(heading_key, parts)]


def heading_key(text: str) -> str:
    return normalised(text).casefold()


def find_layout(grid: Grid, options: TableOptions, labels: Sequence[str], findings: Findings) -> Layout:
    body, header = given_rows(grid, options), given_header(grid, options)
    if grid.keys is not None or header is not None:
        layout = laid_out(grid, _with_lower_rows(grid, header or [], body), body, _holds_data)
        return replace(layout, header_was_given=True)
    head = list(islice((i for i, row in enumerate(grid.rows) if any(map(str.strip, row))), HEAD_ROWS))
    asked = asked_headings(options, labels)
    first = body[0] if body else _first_data_row(grid, head, asked)
    sample = _sample(grid, body or range(first, len(grid.rows)), _holds_data)
    search = _HeaderSearch(grid, _used_columns(sample), _number_columns(sample), asked)
    if not body and len(sample) > 1 and search.heads_with_numbers(first):
        header, in_doubt = search.with_upper_rows([first], head), False
    else:
        excluded = set(map(normalised, options.exclude))
        above = [i for i in head if i < first and normalised(cell_at(grid.rows[i], search.label)) not in excluded]
        header, in_doubt = search.header_rows(above, nearest=bool(body))
    layout = laid_out(grid, _with_lower_rows(grid, header, body), body, _holds_data, first)
    if not all(map(layout.headed, asked)) and (named := _named_header(grid, asked, body)) is not None:
        return laid_out(grid, _with_lower_rows(grid, [named], body), body, _holds_data)
    if in_doubt and options.population_column is not None:
        findings.warnings.append(f"Took {grid.cited(header[0])} for the header, not for a unit.")
    return replace(layout, header_in_doubt=in_doubt)


def _named_header(grid: Grid, asked: set[str], body: list[int] | None) -> int | None:
    """Return the first row that has every heading the user named, and words or years over the numbers below."""
    for index, row in enumerate(grid.rows[: min(body[0] if body else len(grid.rows) - 1, _SAMPLE_ROWS)]):
        if asked.issubset(map(heading_key, row[:_SAMPLE_ROWS])):
            numeric = _number_columns(list(filter(_holds_data, grid.rows[index + 1 : index + 20])))
            if any(known.could_be_a_heading(cell_at(row, column)) for column in numeric):
                return index
    return None


def _with_lower_rows(grid: Grid, header: list[int], body: list[int] | None) -> list[int]:
    """Add the rows right below that have no name and no number but a year: the rest of long headings, or units."""
    if not header:
        return header
    first_column, header = min(filled(grid.rows[index])[0] for index in header), list(header)
    for index in range(header[-1] + 1, min(body[0] if body else len(grid.rows), header[-1] + HEAD_ROWS)):
        row, below = grid.rows[index], grid.rows[index + 1 : index + 20]
        columns = filled(row)
        if not columns or columns[0] <= first_column or any(looks_numeric(c) and not is_year(c) for c in row):
            break
        sample = list(filter(_holds_data, below))
        numeric = _number_columns(sample)
        named = [column for column in _used_columns(sample) if column not in numeric][:1]
        if not sample or set(named) & set(columns):
            break
        header.append(index)
    return header


def laid_out(
    grid: Grid, header: list[int], body: list[int] | None, is_data: Callable[[Row], bool], first: int = 0
) -> Layout:
    """Return the layout under a header that is settled."""
    start = header[-1] + 1 if header else 0
    sample = _sample(grid, body or range(max(start, first), len(grid.rows)), is_data)
    numeric = _number_columns(sample)
    if grid.keys is not None:
        keyed = {column: [normalised(key)] for column, key in enumerate(grid.keys)}
        return Layout(grid, [], keyed, 0, body, sample, list(keyed), numeric)
    headings = _headings([grid.rows[index] for index in header], numeric)
    return Layout(grid, header, headings, start, body, sample, _used_columns(sample), numeric)


def _sample(grid: Grid, indices: Sequence[int], is_data: Callable[[Row], bool]) -> list[Row]:
    window = [grid.rows[index] for index in indices[:_SAMPLE_ROWS]]
    del window[max(1, _SAMPLE_CELLS // (max(map(len, window), default=0) + 1)) :]
    sample = (
        window
        if grid.keys is not None
        else [r for r in window if is_data(r) and not _is_numbered_note(r)] or list(filter(filled, window))[:1]
    )
    if not sample:
        raise TableError("the table has a header and no units.")
    return sample


def _is_numbered_note(row: Row) -> bool:
    return len(row) > 1 and len(row[0]) <= 2 and row[1].count(" ") >= 5 and "".join(row).rstrip().endswith(".")


def _used_columns(sample: list[Row]) -> list[int]:
    return sorted({column for row in sample for column in filled(row)})


def asked_headings(options: TableOptions, labels: Sequence[str]) -> set[str]:
    given = [options.population_column, options.min_column, options.max_column, options.group_column, *labels]
    given += [*options.name_columns, *(condition.partition("=")[0] for condition in options.where)]
    return {heading_key(text) for text in given if text and (not looks_numeric(text) or is_year(text))}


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
    if len(cells) < 2 or is_remark(row) or any(looks_numeric(c) and not is_year(c) for c in cells):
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
            f"no row holds both a name and a number.{grid.beginning()}",
            "give --equal if everyone counts the same. Otherwise put a comma, semicolon, tab or bar between "
            "each name and its population.",
        )
    return first


def _continues_header(grid: Grid, index: int, header: int | None) -> bool:
    """Say whether a row is years over columns, as in ",2010,2020"."""
    row = grid.rows[index]
    if not all(is_year(row[column]) for column in filled(row)):
        return False
    return not row[0].strip() and (header is None or filled(grid.rows[header])[0] not in filled(row))


@dataclass(frozen=True)
class _HeaderSearch:
    grid: Grid
    used: list[int]
    numeric: frozenset[int]
    asked: set[str]

    @cached_property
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
        if any(isinstance(cell, Unusable) or (looks_numeric(cell) and not is_year(cell)) for cell in row):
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

    def heads_with_numbers(self, index: int) -> bool:
        """Say whether the first row with numbers is a header, as in "geo,2018,2019" or "Name,All ages,0,1,2"."""
        cells = self._over_numbers(index)
        if len(cells) > 1 and all(cell.strip().isdecimal() and is_year(cell) for cell in cells):
            below = self._over_numbers(index + 1)
            steps = (abs(int(later) - int(earlier)) for earlier, later in pairwise(cells))
            return all(1 <= step <= 10 for step in steps) and not all(map(is_year, below or ["?"]))
        row = self.grid.rows[index]
        words = [cell for cell in cells if known.could_be_a_heading(cell) and not is_year(cell)]
        return bool(words) and any(map(known.heads_units, row))

    def header_rows(self, above: list[int], nearest: bool) -> tuple[list[int], bool]:
        """Return the header's rows, and whether the evidence for them is too weak to go by."""
        candidates = [index for index in above if self._could_head(index)]
        if not candidates:
            return [], False
        rows = self.grid.rows
        # Of two tables in one file, the rows that the user gave belong to the header just above them.
        order = candidates[::-1] if nearest else candidates
        main = max(order, key=lambda i: (self._evidence(i), not is_remark(rows[i]), len(filled(rows[i]))))
        in_doubt = self._evidence(main) < _EVIDENT
        if in_doubt and is_remark(rows[main]):
            return [], False
        header = [main]
        for index in (index for index in above if index > main):
            if index not in candidates or not self._extends(header, index):
                break
            header.append(index)
        return self.with_upper_rows(header, above), in_doubt

    def with_upper_rows(self, header: list[int], head: list[int]) -> list[int]:
        while header[0] - 1 in head and self._could_head(header[0] - 1) and self._tops(header, header[0] - 1):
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
        heads = known.heads_units(label) or len(self._over_numbers(index)) == len(self.numeric) > 1
        return heads and not any(map(self._is_labelled, header))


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
