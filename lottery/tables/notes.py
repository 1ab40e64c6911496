"""Tell titles, comments and footnotes from units. What could be either stays in, to be read or refused."""

import re

from lottery.protocol.limits import MAX_NAME_LENGTH
from lottery.tables import vocabulary as known
from lottery.tables.grid import Grid, Row, Unusable, cell_at, filled, text_of
from lottery.tables.numerals import looks_numeric

_RULE = re.compile(r"[-=_+:, ]*+")
_FOOTNOTE_MARK = re.compile(r"[*†‡©¹²³]|\(?[0-9a-z]\) |\[[0-9a-z]\]|\([0-9]+ rows?\)")
_SENTENCE_WORDS = 5
_PARAGRAPH_WORDS = 14


def is_comment(grid: Grid, row: Row, population: int) -> bool:
    """Say whether a row is a comment or a ruled line, which may stand anywhere."""
    text = text_of(row)
    if _RULE.fullmatch(text):
        return len(text) >= 3 and any(len(cell.strip()) >= 3 for cell in row)
    if any(isinstance(cell, Unusable) for cell in row) or looks_numeric(cell_at(row, population)):
        return False
    if text.startswith(("# ", "##", "//")) or text == "#":
        return True
    # "#1 Ward," has a cell for its population, so it is a unit that lacks one.
    return text.startswith("#") and grid.delimiter is not None and len(row) == 1 and not text[1].isdigit()


def is_note(row: Row, population: int, set_apart: bool, after_note: bool) -> bool:
    """Say whether a row at either end of the body is prose. `set_apart` is by a blank row."""
    text, cell = text_of(row), cell_at(row, population).strip()
    if any(isinstance(cell, Unusable) for cell in row):
        return False
    alone = len(filled(row)) == 1
    if not alone and looks_numeric(cell) and not known.is_year(cell):
        return False
    if known.has_note_label(text):
        return True
    if not alone and (any(map(looks_numeric, row)) or (cell and len(cell.split()) < 2)):
        return False
    count = len(text.split())
    if count >= _PARAGRAPH_WORDS or len(text) > MAX_NAME_LENGTH or (_FOOTNOTE_MARK.match(text) and count > 1):
        return True
    ends_sentence = text.endswith(".") and known.words(text)[-1:] != [] and len(known.words(text)[-1]) > 3
    if ends_sentence and (count >= _SENTENCE_WORDS or (count > 1 and (set_apart or after_note))):
        return True
    dated = any(map(known.is_year, re.findall("[0-9]+", text)))
    telling = dated or ":" in text or known.mentions(text, known.TITLE_LABELS | known.POPULATION)
    return (set_apart or after_note) and telling


def could_be_unit_above_header(row: Row, name: str, population: int) -> bool:
    cell = cell_at(row, population)
    if not name or not looks_numeric(cell) or text_of(row).startswith(("# ", "//")) or ":" in name:
        return False
    is_dated_title = known.is_year(cell) and " " in name
    return not (is_dated_title or known.is_only(name, known.TITLE_LABELS | known.TOTAL))
