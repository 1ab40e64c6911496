"""Decide which column is which, or refuse where two could play one part."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from lottery.errors import quoted
from lottery.tables.faults import Findings, TableError, listed
from lottery.tables.grid import cell_at
from lottery.tables.layout import vocabulary as known
from lottery.tables.layout.header import Layout
from lottery.tables.layout.weights import DATE, RowKind, is_headed_as_weights, row_kind, why_no_weights
from lottery.tables.numerals import YEAR, is_year, looks_numeric
from lottery.tables.options import TableOptions

_STARTS_AS_NUMBER = re.compile(r"\W*[0-9]")


@dataclass(frozen=True)
class Columns:
    names: list[int]
    population: int | None
    minimum: int | None
    maximum: int | None
    group: int | None
    where: dict[int, list[str]]
    labels: dict[str, int]


def described(layout: Layout, column: int) -> str:
    heading = layout.heading(column)
    return f"column {column + 1}" + (f" ({quoted(heading, 50)})" if heading else "")


def _all_described(layout: Layout, columns: list[int]) -> str:
    return listed((described(layout, column) for column in columns), len(columns))


def choose_columns(
    layout: Layout, options: TableOptions, labels: Sequence[str], weighted: bool, of_people: bool, findings: Findings
) -> Columns:
    def given(text: str | None, flag: str) -> int | None:
        return None if text is None else _find(layout, text, flag)

    names = [_find(layout, text, "--name-column") for text in options.name_columns]
    population = given(options.population_column, "--tickets-column" if of_people else "--population-column")
    minimum = maximum = None
    if not of_people:
        minimum = _bound_column(layout, given(options.min_column, "--min-column"), "min", [population, *names])
        maximum = _bound_column(layout, given(options.max_column, "--max-column"), "max", [population, *names])
    group = given(options.group_column, "--group")
    where = _conditions(layout, options.where)
    labelled = {text: _find(layout, text, "the rule") for text in labels}
    if population is None and weighted:
        population = _population_column(layout, {*names, minimum, maximum}, {group, *where}, findings)
    taken, telling = {population, minimum, maximum}, {group, *where, *labelled.values()}
    names = names or [_name_column(layout, taken, telling, of_people or not weighted)]
    if population is not None and population in {*names, minimum, maximum}:
        raise TableError(f"{described(layout, population)} cannot give both the populations and something else.")
    for column in () if of_people else sorted(layout.number_columns - {*taken, *names}):
        for bound, used, words in (("min", minimum, known.MINIMUM), ("max", maximum, known.MAXIMUM)):
            if used is None and known.mentions(layout.heading(column), words):
                findings.notices.append(
                    f"Did not use {described(layout, column)}, which looks like bounds; "
                    f"--{bound}-column {column + 1} would."
                )
    return Columns(names, population, minimum, maximum, group, where, labelled)


def _every_column(layout: Layout) -> list[int]:
    return sorted({*layout.used_columns, *layout.headings})


def _find(layout: Layout, text: str, flag: str) -> int:
    columns = _every_column(layout)
    if found := [column for column in columns if str(column + 1) == text.strip()] or layout.headed(text):
        return _only(layout, found, f"the column {quoted(text)}", f"give {flag} the column's number.")
    raise TableError(
        f"there is no column {quoted(text)}. The table has {_all_described(layout, columns)}."
        + ("" if layout.headings else layout.grid.beginning()),
        f"give {flag} a header, or a column's number from 1. --header-row says where the header is.",
    )


def _only(layout: Layout, candidates: list[int], part: str, hint: str) -> int:
    if not candidates:
        columns = _all_described(layout, _every_column(layout))
        raise TableError(f"no column is clearly {part}. The table has {columns}.", hint)
    if len(candidates) > 1:
        shown = "" if all(map(layout.heading, candidates)) else layout.grid.beginning(layout.body_start)
        raise TableError(f"{_all_described(layout, candidates)} could each be {part}.{shown}", hint)
    return candidates[0]


def _bound_column(layout: Layout, given: int | None, bound: str, taken: list[int | None]) -> int | None:
    headed = [column for column in layout.headed(bound) if column not in taken]
    if given is not None or not headed:
        return given
    return _only(layout, headed, f"the {bound} column", f"give --{bound}-column the column's number.")


def _conditions(layout: Layout, conditions: Iterable[str]) -> dict[int, list[str]]:
    where: dict[int, list[str]] = {}
    for condition in conditions:
        column, equals, value = condition.partition("=")
        if not equals:
            raise TableError(f"the condition {quoted(condition)} has no = sign.", "write --where COLUMN=VALUE.")
        where.setdefault(_find(layout, column, "--where"), []).append(value)
    return where


def _population_column(layout: Layout, taken: set[int | None], labels: set[int | None], findings: Findings) -> int:
    free = [column for column in _every_column(layout) if column not in taken]
    numeric = [column for column in free if column not in labels and _may_hold_numbers(layout, column)]
    kind = row_kind(layout)
    doubts = {column: why for column in numeric if (why := _another_part(layout, column, kind))}
    numeric = [column for column in numeric if column not in doubts]
    headed = [column for column in free if _is_headed_population(layout, column, kind)]
    others = [column for column in numeric if column not in headed and column in layout.number_columns]
    others = [column for column in others if not known.mentions(layout.heading(column), known.DERIVED)]
    # "Persons" in a row of units stands under the first date, but is meant for all of them.
    by_unit = any(not known.mentions(layout.headings[column][0], known.POPULATION) for column in headed)
    rivals = [column for column in others if _could_head_populations(layout.heading(column), by_unit)]
    # Looks alone never choose between two columns: they may be wrong about the one that was meant.
    looks = [column for column, why in doubts.items() if why.startswith("seems") and not _is_index(layout, column)]
    if not (candidates := sorted(headed + rivals) if headed else numeric):
        reasons = "".join(f"; {described(layout, column)} {why}" for column, why in islice(doubts.items(), 3))
        raise TableError(
            f"no column is clearly the population{reasons}.{layout.grid.beginning(layout.body_start)}",
            "give --equal if everyone counts the same, or name a column of weights with --population-column.",
        )
    candidates = candidates if headed else sorted(candidates + looks)
    if layout.header_in_doubt:
        choice = f" {quoted(layout.heading(candidates[0]))}" if len(candidates) == 1 else ""
        raise TableError(
            f"{layout.grid.cited(layout.header_rows[0])} could be a header, or a unit whose population is not a "
            f"number.{layout.grid.beginning(layout.body_start)}",
            f"if it is a header, and {'' if choice else 'one of '}{_all_described(layout, candidates)} holds the "
            f"populations, name it with --population-column{choice}. If everyone counts the same, give --equal.",
        )
    chosen = _only(layout, candidates, "the population", "choose one with --population-column.")
    if headed and others:
        findings.notices.append(f"Did not use the numbers in {_all_described(layout, others)}.")
    if not is_headed_as_weights(layout.heading(chosen), kind):
        findings.warnings.append(
            f"Took {described(layout, chosen)} for the populations, though no header says so. "
            f"--population-column {chosen + 1} confirms it; --equal counts everyone the same."
        )
    return chosen


def _another_part(layout: Layout, column: int, kind: RowKind) -> str | None:
    heading = layout.heading(column)
    if known.is_only(heading, known.UNIT) or known.mentions(heading, known.SEATS | known.MINIMUM | known.MAXIMUM):
        return "is headed as something else"
    if column == layout.used_columns[0] and layout.headings and not heading and len(layout.number_columns) > 1:
        return "is an index"
    return why_no_weights(layout, column, kind)


def _could_head_populations(heading: str, by_date: bool) -> bool:
    is_quantity = known.mentions(heading, known.QUANTITY) and not known.mentions(heading, known.UNIT)
    is_quantity = is_quantity or known.mentions(heading, known.POPULATION)
    return is_quantity or is_year(heading) or (by_date and YEAR.search(heading) is not None)


def _is_headed_population(layout: Layout, column: int, kind: RowKind) -> bool:
    heading = layout.heading(column)
    if not known.mentions(heading, known.POPULATION) or known.mentions(heading, known.DERIVED):
        return False
    if not is_headed_as_weights(heading, kind):
        return False
    # A column of spoilt populations is still taken, to be refused, rather than a sound column beside it.
    return column in layout.number_columns or not known.mentions(heading, known.UNIT)


def _may_hold_numbers(layout: Layout, column: int) -> bool:
    cells = [cell for row in layout.sample if (cell := cell_at(row, column).strip())]
    return any(map(looks_numeric, cells)) or (bool(cells) and all(map(_STARTS_AS_NUMBER.match, cells)))


def _is_index(layout: Layout, column: int) -> bool:
    """Say whether a column comes first and counts 1, 2, 3."""
    cells = [cell_at(row, column).strip() for row in layout.sample]
    counts = any(cells == [str(start + i) for i in range(len(cells))] for start in (0, 1))
    return column == layout.used_columns[0] and counts


def _name_column(layout: Layout, taken: set[int | None], labels: set[int | None], is_list: bool) -> int:
    free = [column for column in _every_column(layout) if column not in taken]
    if is_list:
        free = [column for column in free if not DATE.fullmatch(cell_at(layout.sample[0], column))]
    unlabelled = [column for column in free if column not in labels] or ([] if is_list and len(free) > 1 else free)
    text = [column for column in unlabelled if column in layout.used_columns]
    text = [column for column in text if column not in layout.number_columns]

    def headed_unit(column: int) -> bool:
        heading = layout.heading(column)
        if column not in text:
            return known.is_only(heading, known.UNIT)
        return known.mentions(heading, known.UNIT) and not known.mentions(heading, known.CODE)

    def headed_person(column: int) -> bool:
        heading = layout.heading(column)
        return known.heads_people(heading) and known.mentions(heading, known.NAME | known.PERSON)

    def holds_words(column: int) -> bool:
        return not all(re.search("[0-9@]", cell_at(row, column)) for row in layout.sample)

    # In a list, "Name" beside "First name" is only half of a name.
    candidates = (
        (is_list and [column for column in unlabelled if column in text and headed_person(column)])
        or [column for column in free if known.is_only(layout.heading(column), known.NAME)]
        or list(filter(headed_unit, unlabelled))
        or (is_list and list(filter(holds_words, text)))
        or text
        or unlabelled
    )
    return _only(layout, candidates, "the name", "choose with --name-column; give it twice to join two.")
