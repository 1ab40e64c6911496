"""JSON: a list of objects, or an object of names to populations."""

import json
import re
from collections import Counter
from decimal import Decimal
from typing import Any

from lottery.errors import quoted
from lottery.protocol.values.encoding import checked_punctuation
from lottery.protocol.values.text import FormatError
from lottery.tables.faults import Findings, TableError
from lottery.tables.grid import Grid, Row, StoredNumber, unusable
from lottery.tables.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, check_limit

JSON_START = re.compile(r'\s*+(?:\{\s*+["}]|\[\s*+[\[\]{"])')
_FORMS = 'write [{"name": "A", "population": 10}, ...] or {"A": 10, ...}.'
_SPACE = re.compile(r"[ \t\r\n]*")
_LARGEST_EXPONENT_DIGITS = 2

# An object is a tuple of pairs, since a dict would keep only the last of two equal keys.
Pairs = tuple[tuple[str, Any], ...]


def read_json(text: str, encoding: str, findings: Findings) -> Grid:
    check_limit(text.count("{") + text.count("["), MAX_ROWS, "rows")
    check_limit(text.count(",") + text.count(":"), MAX_CELLS, "keys and values")
    value = _unwrapped(_parse(text), findings)
    form = f"{encoding} JSON"
    numbers = range(1, len(value) + 1)
    if isinstance(value, tuple):
        if not value or not all(isinstance(item, tuple) for _, item in value):
            return Grid([(name, _cell(item)) for name, item in value], numbers, form, keys=("name", "population"))
        value = [(("name", name), *fields) for name, fields in value]
    if value and all(isinstance(item, list) for item in value):
        check_limit(max(map(len, value)), MAX_COLUMNS, "columns")
        return Grid([tuple(map(_cell, item)) for item in value], numbers, form)
    if value and all(isinstance(item, str) for item in value):
        return Grid([(name,) for name in value], numbers, form, keys=("name",))
    keys, rows = _records(value)
    return Grid(rows, numbers, form, keys=keys)


def _parse(text: str) -> Any:
    decoder = json.JSONDecoder(object_pairs_hook=tuple, parse_int=str, parse_float=_exact_number, parse_constant=str)
    values, position = [], 0
    try:
        checked_punctuation(text.encode(errors="replace"))
        # Several values in a row are JSON Lines.
        while (space := _SPACE.match(text, position)) and space.end() < len(text):
            value, position = decoder.raw_decode(text, space.end())
            values.append(value)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise TableError(f"the file is not valid JSON at {where}.", _FORMS) from None
    except FormatError as error:
        raise TableError(str(error), _FORMS) from None
    return values[0] if len(values) == 1 else values


def _exact_number(token: str) -> str:
    if len(token.lower().partition("e")[2].lstrip("+-0")) > _LARGEST_EXPONENT_DIGITS:
        return unusable(token, "is too large or too small")
    return StoredNumber(f"{Decimal(token):f}")


def _unwrapped(value: Any, findings: Findings) -> Pairs | list[Any]:
    """Take the list out of {"title": ..., "units": [{...}]}."""
    if not isinstance(value, tuple | list):
        raise TableError("the JSON is neither a list nor an object.", _FORMS)
    if isinstance(value, list):
        return value
    lists = [pair for pair in value if isinstance(pair[1], list) and pair[1] and isinstance(pair[1][0], tuple)]
    if len(lists) != 1:
        return value
    if len(value) > 1:
        findings.warnings.append(f"Read only the list {quoted(lists[0][0])}, and none of the keys beside it.")
    return list(lists[0][1])


def _records(entries: list[Any]) -> tuple[Row, list[Row]]:
    keys: dict[str, None] = {}
    for number, entry in enumerate(entries, 1):
        if not isinstance(entry, tuple):
            raise TableError(f"entry {number} is not an object.", _FORMS)
        own_keys = dict.fromkeys(key for key, _ in entry)
        if len(own_keys) < len(entry):
            [(repeated, _)] = Counter(key for key, _ in entry).most_common(1)
            raise TableError(f"entry {number} has the key {quoted(repeated)} twice.")
        keys.update(own_keys)
    check_limit(len(keys), MAX_COLUMNS, "columns")
    check_limit(len(keys) * len(entries), MAX_CELLS, "cells")
    # In place, so that the objects are freed as the rows are made.
    for index, entry in enumerate(entries):
        entries[index] = tuple(map(_cell, map(dict(entry).get, keys)))
    return tuple(keys), entries


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, bool):
        return unusable(str(value).lower(), "is a truth value")
    return unusable("[...]", "is a list") if isinstance(value, list) else unusable("{...}", "is an object")
