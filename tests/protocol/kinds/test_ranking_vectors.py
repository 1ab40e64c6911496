"""The worked rankings of conformance/lottery-2.json, value by value."""

import json

import pytest

from lottery import verify
from lottery.protocol.kinds.ranking.codes import code_of
from lottery.protocol.seeds.stream import Stream
from lottery.protocol.transcript.document import parse_transcript
from lottery.ranking.order import lowest_ticket
from lottery.ranking.withdrawals import after_withdrawals
from tests.support import ROOT

VECTORS = [v for v in json.loads((ROOT / "conformance" / "lottery-2.json").read_bytes()) if "best_tickets" in v]


@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["name"])
def test_a_vector_reproduces(vector):
    data = json.dumps(vector["transcript"]).encode()
    transcript = parse_transcript(data)
    problem, stream = transcript.problem, Stream(transcript.commitment, transcript.draw.seeds)
    assert (transcript.commitment, transcript.notice, stream.key.hex()) == tuple(
        vector[key] for key in ("commitment", "notice", "K")
    )
    assert {e.name: lowest_ticket(e, stream.block).hex() for e in problem.entrants} == vector["best_tickets"]
    assert [check.status for check in verify(data).checks[:6]] == ["pass"] * 6
    assert json.loads(transcript.to_json()) == vector["transcript"]
    if "withdrawn" in vector:
        order = transcript.result.order(problem)
        assert after_withdrawals(problem, order, vector["withdrawn"]).placed == vector["stages_after"]
    if "salts" in vector:
        codes = [code_of(transcript.event, name, salt) for name, salt in vector["salts"].items()]
        assert sorted(codes) == transcript.kind.names()


def test_the_vectors_cover_withdrawals_and_codes():
    assert sum("withdrawn" in vector for vector in VECTORS) == 5
    assert sum("salts" in vector for vector in VECTORS) == 1
