import hashlib
import json

import pytest

from lottery import verify
from lottery.protocol.kinds.seats.draw import draw, draw_offset
from lottery.protocol.seeds.stream import Stream
from tests.suite import INVALID, SUITE, VALID, VECTORS, data_of, failed, ground_of, name_of, statuses


def assert_intermediate_values(verdict, case):
    transcript = verdict.transcript
    names = [unit.name for unit in transcript.problem.units]
    assert dict(zip(names, map(str, verdict.expected), strict=True)) == case["expected"]
    if transcript.draw:
        stream = Stream(transcript.commitment, transcript.draw.seeds)
        assert stream.key.hex() == case["K"]
        assert {name: stream.ticket(name).hex() for name in names} == case["tickets"]
        assert stream.block("offset:0").hex() == case["offset:0"]
        recomputed = draw(transcript.problem, verdict.expected, transcript.commitment, transcript.draw.seeds)
        assert recomputed == transcript.result


@pytest.mark.parametrize("case", VECTORS, ids=name_of)
def test_a_worked_example_reproduces(case):
    verdict = verify(json.dumps(case["transcript"]).encode())
    assert [check.status for check in verdict.checks[:6]] == ["pass"] * 6
    assert_intermediate_values(verdict, case)
    assert json.loads(verdict.transcript.to_json()) == case["transcript"]


@pytest.mark.parametrize("name", ["lottery-1.json", "lottery-2.json"])
def test_the_worked_examples_are_the_shared_ones(shared, name):
    assert (shared / "vectors" / name).read_bytes() == (SUITE / name).read_bytes()


@pytest.mark.parametrize("case", VALID, ids=name_of)
def test_a_valid_case_has_its_statuses_and_values(case):
    verdict = verify(data_of(case), **ground_of(case))
    assert statuses(verdict) == case["checks"]
    assert verdict.transcript.commitment == case["commitment"]
    if "expected" in case:
        assert_intermediate_values(verdict, case)


@pytest.mark.parametrize("case", INVALID, ids=name_of)
def test_an_invalid_case_fails_only_its_own_check(case):
    assert failed(verify(data_of(case), **ground_of(case))) == [case["fails"]]


@pytest.mark.parametrize(("size", "fails"), [(8 << 20, []), ((8 << 20) + 1, ["format"])])
def test_white_space_counts_towards_the_limit_on_evidence(size, fails):
    text = json.dumps(VECTORS[0]["transcript"] | {"evidence": {"future": 1}})
    assert failed(verify(text.replace('{"future": 1}', '{"future": 1'.ljust(size - 1) + "}").encode())) == fails


def test_the_valid_cases_are_frozen():
    frozen = dict(line.split()[::-1] for line in (SUITE / "SHA256SUMS").read_text().splitlines())
    files = [
        "lottery-1.json",
        "lottery-2.json",
        *(case[key] for case in VALID for key in ("file", "log") if key in case),
    ]
    assert {name: hashlib.sha256((SUITE / name).read_bytes()).hexdigest() for name in files} == frozen


def test_a_block_past_the_last_whole_multiple_is_skipped():
    # 2**256 leaves 1 when divided by 3, so only the very last block would favour k = 0.
    blocks = {"offset:0": 2**256 - 1, "offset:1": 2**256 - 2}

    class Rigged:
        def block(self, label):
            return blocks[label].to_bytes(32)

    assert draw_offset(Rigged(), 3) == 2
