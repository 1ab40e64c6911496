import sys
import unicodedata

from hypothesis import given
from hypothesis import strategies as st

from lottery.protocol.values.composition import composed, is_composed, unassigned

MARKS = "ae\u0301\u0323\u0345\u0308\u0344\u0f73\u0f71\u1100\u1161\u11a8\u212b\u1e69 "


@given(st.text(MARKS, min_size=201, max_size=260))
def test_a_long_text_is_composed_as_python_would(text):
    assert composed(text) == unicodedata.normalize("NFC", text)


def test_the_table_is_unicode_14s():
    everything = "".join(map(chr, range(sys.maxunicode + 1)))
    assigned = unassigned().sub("", everything)
    # The standard's 144,697 characters, with 65 controls, 2,048 surrogates and 137,468 for private use.
    assert len(assigned) == 144_697 + 65 + 2_048 + 137_468
    assert "Cn" not in set(map(unicodedata.category, assigned))


def test_a_mark_from_a_later_unicode_cuts_the_text():
    assert is_composed("x\u0301\U00010efd")
    assert is_composed("e\U00010efd\u0301")
    assert not is_composed("e\u0301\U00010efd")
