"""The fuzz targets under seeded mutations. A target raises when it finds a fault."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scripts.conformance import builder as build
from scripts.fuzzing import targets

PIECES = st.binary(max_size=4) | st.sampled_from(
    [b'"', b"\\", b"-0", b"{}", b"[", b"null", b"\n", b"9" * 20, b"\\ud800", b"\\u001b", b",", b".", b" ", b"\xc2\xa0"]
)


@st.composite
def mutants(draw, seeds):
    data = bytearray(draw(st.sampled_from(seeds)))
    for _ in range(draw(st.integers(0, 3))):
        start = draw(st.integers(0, len(data)))
        data[start : start + draw(st.integers(0, 4))] = draw(PIECES)
    return bytes(data)


@pytest.mark.parametrize("name", targets.TARGETS)
def test_no_mutation_shows_a_fault(name):
    target = targets.TARGETS[name]
    settings(max_examples=400)(given(mutants(targets.corpus(target)))(target))()


def test_the_transcript_target_would_notice_a_lax_reader(monkeypatch):
    monkeypatch.setattr("lottery.protocol.values.encoding._punctuation", lambda _: b"")
    with pytest.raises(targets.Fault, match="duplicate key"):
        targets.transcript(build.canonical(build.drawn()).replace(b'"min":0', b'"min":0,"min":0'))
