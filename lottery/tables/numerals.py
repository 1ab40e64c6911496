"""Numbers as people write them, turned into the protocol's decimals.

`parse_number` reads one cell under a known decimal mark. `read_numbers` first decides the mark for a column.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Context, Decimal, localcontext

from lottery.errors import quoted
from lottery.protocol.values.decimals import POPULATION, tidy_decimal
from lottery.protocol.values.text import WHITE_SPACE
from lottery.tables.faults import TableError
from lottery.tables.grid import StoredNumber, Unusable

MARK_NAMES = {".": "point", ",": "comma"}
_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
# Full-width and Arabic separators, typeset apostrophes, and the marks of right-to-left text.
_TO_ASCII = str.maketrans("\uff0e\uff0c\u066b\u066c\u2019\u2018\u02bc", ".,." + "'" * 4, "\u200e\u200f\u061c")
_OTHER_DIGIT = re.compile(r"(?![0-9])\d")
# Publishers flag figures as provisional, estimated and so on. But "5²" could be a power, and "5 b" or "5 m" a multiple.
_SIGN = r"[*†‡]{1,3}|\((?:[0-9]{1,2}|[a-jn-z]|[EPR]|\*)\)|\[(?:[0-9]{1,3}|[a-zA-Z]|(?:note|nb) [0-9]{1,2})\]"
_FLAG = r"(?<=[0-9]{3})[⁰¹²³⁴-⁹]{1,2}[)⁾]?|[deprsu]{1,3}|[EPR]|(?<=[0-9]{4} )b[deprsu]{0,2}"
_MARKED = re.compile(rf"(?:(?:{_SIGN}) ?)?(?P<number>[0-9](?:[0-9.,' ]*[0-9])?)(?: ?(?:{_SIGN}|{_FLAG})){{0,3}}")
_FRACTION = re.compile(r"(?:[0-9]+ )?[0-9]+ ?[/\u2044] ?[0-9]+|[0-9]* ?[¼-¾⅐-⅞]")


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    western = rf"[1-9][0-9]{{0,2}}(?P<w>[{group} '])[0-9]{{3}}(?:(?P=w)[0-9]{{3}})*"
    indian = rf"[1-9][0-9]?(?P<i>[{group} '])(?:[0-9]{{2}}(?P=i))+[0-9]{{3}}"
    return re.compile(rf"\+?(?=.)(?P<whole>[0-9]*|{western}|{indian})(?:[{mark}](?P<decimals>[0-9]+))?(?<=[0-9])")


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_NO_GROUPING = str.maketrans("", "", "., '")
_ONE_DIGIT = str.maketrans("23456789", "1" * 8)
_NUMBER_LIKE = re.compile(r"[-+\u2212]?[.,]?[0-9][0-9.,' ]*+(?:[eE][-+][0-9]+)?")
_SCIENTIFIC = re.compile(r"([0-9])(?:([.,])([0-9]+))?[eE]([-+]?[0-9]{1,2})")
_GROUPED_WHOLE = re.compile(r"[0-9]{1,3}([.,][0-9]{2,3})+[.,][0-9]{3}")
_LONGEST = 200
YEAR = re.compile(r"1[789][0-9]{2}|20[0-9]{2}")


class NumberError(TableError):
    """A cell is no population. `reason` follows the cell in a sentence."""

    def __init__(self, cell: str, reason: str) -> None:
        super().__init__(f"{quoted(cell)} {reason}.")
        self.reason = reason


@dataclass
class Numbers:
    """A column's values. A cell that could not be read has "" for its value, and a reason in `faults`."""

    values: list[str]
    faults: dict[int, str] = field(default_factory=dict)
    marked: list[int] = field(default_factory=list)  # the cells that lost a footnote mark
    mark: str | None = None
    inference: str | None = None  # how a cell that could be read both ways was settled


def decimal_mark(option: str | None) -> str | None:
    if option is not None and option.lower() not in _MARKS:
        raise TableError(f"{quoted(option)} is not a decimal mark.", "give --decimal point or --decimal comma.")
    return None if option is None else _MARKS[option.lower()]


def added(values: Iterable[str]) -> Decimal:
    """Return the exact sum of protocol decimals, with no spare zeros."""
    with localcontext(Context(prec=60)):
        return Decimal(f"{sum(map(Decimal, filter(None, values)), Decimal(0)).normalize():f}")


def looks_numeric(cell: str) -> bool:
    """Say whether a cell is meant as a number, readable or not."""
    return _NUMBER_LIKE.fullmatch(_plain(cell)) is not None


def parse_number(cell: str, mark: str) -> str:
    """Return the cell as a protocol decimal, with `mark` ("." or ",") as its decimal mark."""
    value = _value(cell, "." if isinstance(cell, StoredNumber) else mark)
    if value is None:
        raise NumberError(cell, _reason(cell, mark))
    if not POPULATION.fullmatch(value):
        raise NumberError(cell, "has more than 18 digits on one side of the decimal mark")
    return value


def footnote_mark(cell: str) -> str:
    """Return what is dropped from a number such as "906[2]" or "906 p"."""
    text = _in_ascii(cell)
    return text.replace(_plain(cell), "", 1).strip()


def _in_ascii(cell: str) -> str:
    if cell.isascii() and cell.isprintable() and "  " not in cell:
        return cell.strip(" ")
    text = WHITE_SPACE.sub(" ", cell).translate(_TO_ASCII).strip(" ")
    return _OTHER_DIGIT.sub(lambda digit: str(int(digit[0])), text)


def _plain(cell: str) -> str:
    text = _in_ascii(cell)
    return marked["number"] if len(text) <= _LONGEST and (marked := _MARKED.fullmatch(text)) else text


def is_year(cell: str) -> bool:
    return YEAR.fullmatch(_plain(cell)) is not None


def _value(cell: str, mark: str) -> str | None:
    if len(cell) > _LONGEST or isinstance(cell, Unusable):
        return None
    if not (parts := _GRAMMARS[mark].fullmatch(text := _plain(cell))):
        return _scientific_value(text, mark)
    return tidy_decimal(f"0{parts['whole'].translate(_NO_GROUPING)}.{parts['decimals'] or 0}")


def _scientific_value(text: str, mark: str) -> str | None:
    if not (parts := _SCIENTIFIC.fullmatch(text)):
        return None
    whole, used_mark, decimals, exponent = parts.groups("")
    # Spreadsheets save 1234567 as 1.23E+06, so zeros that are not written cannot be trusted.
    if used_mark not in ("", mark) or int(exponent) > len(decimals):
        return None
    return tidy_decimal(f"{Decimal(f'{whole}.{decimals}e{exponent}'):f}")


def _reason(cell: str, mark: str) -> str:
    text = _plain(cell)
    if isinstance(cell, Unusable):
        return cell.reason
    if not text:
        return "is missing"
    if text[0] in "-\u2212\u2013(" and looks_numeric(text[1:].removesuffix(")")):
        return "is negative"
    if _value(cell, "," if mark == "." else ".") is not None:
        return f"is not a number if the decimal mark is a {MARK_NAMES[mark]}"
    if _FRACTION.fullmatch(text[:_LONGEST]):
        return "is a fraction: scale all the weights to whole numbers or decimals"
    if _SCIENTIFIC.fullmatch(text):
        return "is in scientific notation that does not give every digit"
    return "is not a number"


def _cell_place(index: int) -> str:
    return f"cell {index + 1}"


def read_numbers(cells: Sequence[str], mark: str | None = None, place: Callable[[int], str] = _cell_place) -> Numbers:
    """Read a column under one decimal mark. Raise `TableError` if none is given and the cells leave it open."""
    column = Numbers(list(map(str, cells)), mark=mark)
    if set(map(type, cells)) == {str} and _all_plain_digits(cells):
        return column
    unusual = [
        index
        for index, cell in enumerate(cells)
        if not (cell.isdigit() and cell.isascii() and cell[0] != "0" and len(cell) <= 18 and type(cell) is str)
    ]
    if mark is None:
        column.mark, column.inference = _infer_mark(cells, unusual, place)
    group = "." if column.mark == "," else ","
    is_grouped_whole = re.compile(rf"[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}}){{0,5}}").fullmatch
    for index in unusual:
        if type(cell := cells[index]) is str and is_grouped_whole(cell):
            column.values[index] = cell.replace(group, "")
            continue
        try:
            column.values[index] = parse_number(cells[index], column.mark or ".")
            if footnote_mark(cell):
                column.marked.append(index)
        except NumberError as error:
            column.values[index], column.faults[index] = "", error.reason
    return column


def _all_plain_digits(cells: Sequence[str]) -> bool:
    digits = "".join(cells)
    if not (digits.isascii() and digits.isdigit() and all(cells) and max(map(len, cells)) <= 18):
        return False
    return not re.search(" 0[0-9]", " ".join(["", *cells]))


def _infer_mark(cells: Sequence[str], unusual: list[int], place: Callable[[int], str]) -> tuple[str | None, str | None]:
    def cited(index: int) -> str:
        return f"{quoted(cells[index])} in {place(index)}"

    # The first cell that allows only a point, only a comma, or both with different values.
    first: dict[str, int] = {}
    shapes: set[tuple[type, str]] = set()
    for index in unusual:
        cell = cells[index]
        # Cells that differ only in their non-zero digits tell the same, unless one is an exponent.
        shape = type(cell), cell if "e" in cell or "E" in cell else cell.translate(_ONE_DIGIT)
        if shape in shapes:
            continue
        shapes.add(shape)
        if isinstance(cell, StoredNumber):
            if 1 <= len(cell.partition(".")[2]) <= 3:
                first.setdefault("stored", index)
        elif ("." in (text := _plain(cell)) or "," in text) and (
            marks := "".join(mark for mark in ".," if _value(cell, mark) is not None)
        ):
            first.setdefault(marks, index)
            if "grouped" not in first and _GROUPED_WHOLE.fullmatch(text):
                first["grouped"] = index
    choose = "give --decimal point or --decimal comma, whichever marks decimals in this table."
    if "." in first and "," in first:
        raise TableError(
            f"the column mixes two ways to write numbers: {cited(first['.'])} and {cited(first[','])}.",
            "write them all one way. With --decimal point or --decimal comma, the others are listed.",
        )
    if "stored" in first and "grouped" in first:
        raise TableError(
            f"{cited(first['stored'])} is stored as a fraction, but {cited(first['grouped'])} is text with "
            "grouped digits, so a thousands mark may have been taken for a decimal mark on import.",
            f"correct the cells, or if they are right, {choose}",
        )
    mark = next((mark for mark in ".," if mark in first), None)
    if (either := first.get(".,")) is None:
        return mark, None
    if mark is None:
        readings = " or ".join(str(_value(cells[either], mark)) for mark in ".,")
        raise TableError(f"{cited(either)} could be {readings}, and no other cell tells which.", choose)
    return mark, f"Read {cited(either)} as {_value(cells[either], mark)}, going by {cited(first[mark])}."
