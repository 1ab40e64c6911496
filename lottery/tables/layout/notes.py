"""Tell titles, comments and footnotes from units. What could be either stays in, to be read or refused."""

import re

from lottery.protocol.values.limits import MAX_NAME_LENGTH
from lottery.tables.grid import Grid, Row, Unusable, cell_at, filled, text_of
from lottery.tables.layout import vocabulary as known
from lottery.tables.numerals import is_year, looks_numeric

_RULE = re.compile(r"[-=_+:, ]*+")
_FOOTNOTE_MARK = re.compile(r"[*†‡©¹²³]|\(?[0-9a-z]\) |\[[0-9a-z]\]|\([0-9]+ rows?\)")
# A short last word with a full stop is likelier to be an abbreviation, as in "Washington D.C.".
_SENTENCE_END = re.compile(r"\w{4}\)?\.$")
_CLAUSE_WORDS = 3
_PROSE_SMALL_WORDS = 4
_SENTENCE_WORDS = 5
_PARAGRAPH_WORDS = 14


def is_comment(grid: Grid, row: Row, population: int | None) -> bool:
    """Say whether a row is a comment or a ruled line, which may stand anywhere."""
    text = text_of(row)
    if _RULE.fullmatch(text):
        return len(text) >= 3 and any(len(cell.strip()) >= 3 for cell in row)
    if text.startswith("```") or population is None:
        return text.startswith(("# ", "```"))
    cell = cell_at(row, population)
    is_dated_remark = is_year(cell) and text.startswith("# ") and len(known.words(text)) >= 2
    if any(isinstance(cell, Unusable) for cell in row) or (looks_numeric(cell) and not is_dated_remark):
        return False
    if text.startswith(("# ", "##", "//")) or text == "#":
        return True
    # "#1 Ward," has a cell for its population, so it is a unit that lacks one.
    return text.startswith("#") and grid.delimiter is not None and len(row) == 1 and not text[1].isdigit()


def is_lone_text(row: Row) -> bool:
    cells = [row[column] for column in filled(row)]
    return len(cells) == 1 and type(cells[0]) is str and not looks_numeric(cells[0])


def lacks_population(row: Row, population: int) -> bool:
    figure = cell_at(row, population)
    return not any(isinstance(cell, Unusable) for cell in row) and (is_year(figure) or not looks_numeric(figure))


def is_note(row: Row, population: int, set_apart: bool, at_top: bool) -> bool:
    """Say whether a row at either end of the body is prose. A blank row or another note sets it apart."""
    text = text_of(row)
    if not lacks_population(row, population):
        return False
    if known.has_note_label(text):
        return True
    # Unquoted commas cut a note into cells, but a unit with a remark for its population looks the same.
    lead, *rest = (row[column] for column in filled(row))
    if len(lead.strip()) <= 3 and len(rest) == 1 and _SENTENCE_END.search(rest[0]):
        lead = rest.pop()  # a footnote's number has a cell of its own
    if any(map(looks_numeric, rest)) or looks_numeric(lead):
        return False
    length = len(lead.split())
    if length >= _PARAGRAPH_WORDS or len(lead) > MAX_NAME_LENGTH or (_FOOTNOTE_MARK.match(text) and length > 1):
        return True
    if _SENTENCE_END.search(text) and length >= (_CLAUSE_WORDS if set_apart else _SENTENCE_WORDS):
        return True
    if not set_apart:
        return False
    if ":" in lead or sum(word.islower() for word in lead.split()) >= _PROSE_SMALL_WORDS:
        return True
    dated = any(map(is_year, re.findall("[0-9]+", lead)))
    return (dated or known.mentions(lead, known.TITLE_LABELS)) and (at_top or length > _CLAUSE_WORDS)


def could_be_unit_above_header(row: Row, name: str, population: int) -> bool:
    cell = cell_at(row, population)
    if not name or not looks_numeric(cell) or text_of(row).startswith(("# ", "//")) or ":" in name:
        return False
    is_dated_title = is_year(cell) and (
        len(name.split()) >= _CLAUSE_WORDS or known.mentions(name, known.TITLE_LABELS | known.QUANTITY)
    )
    return not (is_dated_title or known.is_only(name, known.TITLE_LABELS) or known.is_total_label(name))
