"""A column of numbers is taken for weights only on evidence. Row numbers, identifiers, phones and ages are not.

What the rows are matters: districts may well be alike in size, but numbers that are alike beside people are labels.
"""

import re
from enum import Enum, auto

from lottery.tables.grid import Row, cell_at
from lottery.tables.layout import vocabulary as known
from lottery.tables.layout.header import Layout
from lottery.tables.numerals import is_year

DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])|\d{1,4}([-/.])\d\d?\4\d{1,4}\b.*")
_PATTERNS = {
    "phone numbers": re.compile(r"\+\d[\d ()-]{8,}|\(?\d{2,5}\)?[ -]\d{3,4}[ -]\d{4}|\d{3}-\d{4}"),
    "identifiers": re.compile(r"0\d{3}[\d ]*"),
    "dates": DATE,
}
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_ADULT_AGES = range(15, 101)
_PHONE_DIGITS = 10
_COLUMNS_SEEN = 20
# Fewer numbers than this could be alike by chance.
_ENOUGH = 8
_ENOUGH_PEOPLE = 3


class RowKind(Enum):
    PEOPLE = auto()
    PLACES = auto()  # or parties, or anything else that is headed as a kind of unit
    UNKNOWN = auto()


def row_kind(layout: Layout) -> RowKind:
    def names_a_person(row: Row) -> bool:
        words = " ".join(row[:_COLUMNS_SEEN]).split()
        return any(map(_EMAIL.fullmatch, words)) or any(
            2 <= sum(word[0].isupper() and len(word) > 1 for word in cell.split()) <= 4 for cell in row[:_COLUMNS_SEEN]
        )

    text = [column for column in layout.used_columns[:_COLUMNS_SEEN] if column not in layout.number_columns]
    headings = [layout.heading(column) for column in text or layout.used_columns[:1]]
    if any(known.mentions(heading, known.PERSON) and known.heads_people(heading) for heading in headings):
        return RowKind.PEOPLE
    if known.mentions(headings[0], known.UNIT - known.NAME - {"member"}):
        return RowKind.PLACES
    sample = layout.sample[:100]
    like_places = sum(known.mentions(cell_at(row, text[0]), known.IN_PLACE_NAMES) for row in sample) if text else 0
    are_people = 5 * sum(map(names_a_person, sample)) >= 4 * len(sample) and 3 * like_places <= len(sample)
    return RowKind.PEOPLE if are_people else RowKind.UNKNOWN


def is_headed_as_weights(heading: str, kind: RowKind) -> bool:
    """Say whether a heading needs no second look, as "Votes", "Number of pupils" or "2020" beside "State" do."""
    if is_year(heading):
        return kind is RowKind.PLACES
    found = set(known.words(heading))
    # Beside a person, "People in party" and "Household size" describe them. They are not their chances.
    describes = kind is RowKind.PEOPLE and found & known.HEADCOUNT and found - known.QUANTITY - {"of", "no"}
    return bool(found & (known.POPULATION | known.COUNT)) and not describes and not heads_labels(heading, kind)


def heads_labels(heading: str, kind: RowKind) -> bool:
    """Say whether numbers under a heading tell rows apart, as "Ticket number" does and "Number of tickets" does not."""
    found = known.words((heading.partition("(")[0] or heading).replace("#", " no "))
    if not found or found in (["number"], ["n"]):
        return False
    if not known.POPULATION.isdisjoint(found) or (kind is RowKind.PLACES and not known.COUNT.isdisjoint(found)):
        return found[-1] in ("id", "code", "phone", "zip", "rank")
    if found[0] in known.NUMBER and found[1:] and (found[1] == "of" or kind is RowKind.PLACES):
        return not known.LABEL.isdisjoint(found[-1:])
    if not known.COUNT.isdisjoint(found):
        return found[-1] in known.NUMBER | known.CODE
    labels = [word in known.LABEL | known.NUMBER or word.endswith(("nummer", "nr", "userid")) for word in found]
    if kind is RowKind.PLACES and known.CODE.isdisjoint(found):
        is_plain = all(label or word in known.UNIT for label, word in zip(labels, found, strict=True))
        return any(labels) and is_plain and not any(map(str.isdigit, heading))
    return any(labels)


def why_no_weights(layout: Layout, column: int, kind: RowKind) -> str | None:
    """Say what else the column seems to hold, to follow its name in a sentence."""
    heading = layout.heading(column)
    if heads_labels(heading, kind):
        return "is headed as something else"
    if is_headed_as_weights(heading, kind) or known.mentions(heading, known.QUANTITY - known.NUMBER):
        return None
    cells = [cell for row in layout.sample if (cell := cell_at(row, column).strip())]
    for shape, pattern in _PATTERNS.items():
        if 10 * sum(map(bool, map(pattern.fullmatch, cells))) > 7 * len(cells) and not (
            len(cells) < 3 and cells[0].isdigit()
        ):
            return f"seems to hold {shape}"
    # Nobody groups the digits of an identifier.
    numbers = [int(digits[1]) for cell in cells if (digits := re.fullmatch(r"(\d{1,30})[.)]?", cell))]
    if len(numbers) < 2 or 10 * len(numbers) < 9 * len(cells):
        return None
    looks = _shape(numbers, kind, column == layout.used_columns[0], bool(heading))
    return looks and f"seems to hold {looks}"


def _shape(numbers: list[int], kind: RowKind, comes_first: bool, is_headed: bool) -> str | None:
    of_people = kind is RowKind.PEOPLE
    count, spread = len(numbers), max(numbers) - min(numbers) + 1
    enough = count >= (_ENOUGH_PEOPLE if of_people else _ENOUGH)
    distinct, in_order = len(set(numbers)) == count, numbers == sorted(numbers)
    # A long list may have lost a few rows, or have been sorted by name.
    leads = comes_first and (count > 2 or numbers[0] <= 1)
    if distinct and spread <= count + count // 3 and (count >= _ENOUGH or (in_order and (enough or leads))):
        return "row numbers"
    if kind is RowKind.PLACES or all(number % 10 == 0 for number in numbers):
        return None
    widths = {len(str(number)) for number in numbers}
    if len(widths) == 1 and min(widths) >= _PHONE_DIGITS and (of_people or is_headed or count > 2):
        return "phone numbers or identifiers"
    if not enough:
        return None
    if all(map(is_year, map(str, numbers))):
        return "years"
    if distinct and ((comes_first and in_order) or (min(widths) >= 4 and spread < 20 * count)):
        return "identifiers"
    # A spreadsheet drops the leading zero of some postcodes and phones.
    is_even = min(widths) >= 4 and (len(widths) == 1 or widths in ({4, 5}, {9, 10}))
    if of_people and (is_even or (is_headed and distinct and max(numbers) > _ADULT_AGES[-1] and _is_unround(numbers))):
        return "identifiers or postcodes"
    return "ages" if of_people and all(number in _ADULT_AGES for number in numbers) else None


def _is_unround(numbers: list[int]) -> bool:
    return 2 * sum(number % 5 == 0 for number in numbers) <= len(numbers)
