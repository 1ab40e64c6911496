"""Each target takes bytes, and raises only if it has found a fault: a crash, or something false that was accepted."""

import base64
import json
from contextlib import suppress
from pathlib import Path

import rfc8785

from lottery.errors import LotteryError
from lottery.protocol.checks.ground import Ground
from lottery.protocol.checks.ten import verify_transcript
from lottery.protocol.evidence.checkpoints import parse_checkpoint, saved_note
from lottery.protocol.evidence.notes import parse_note
from lottery.protocol.evidence.timestamps import check_timestamp
from lottery.protocol.evidence.witness_request import parse_request
from lottery.protocol.kinds.known import decode_problem, kind_of
from lottery.protocol.kinds.ranking.build import make_ranking
from lottery.protocol.kinds.ranking.codes import code_of
from lottery.protocol.kinds.ranking.draw import RankingResult
from lottery.protocol.kinds.ranking.roster import as_roster
from lottery.protocol.kinds.ranking.rules import read_rules
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.log.export import parse_log
from lottery.protocol.log.replay import Replay
from lottery.protocol.seeds.matching import match_seeds, seed_fault
from lottery.protocol.seeds.sources import Dice, Drand, Numbers, Secret, Text, secret_hash
from lottery.protocol.transcript.document import parse_transcript
from lottery.protocol.values.decimals import POPULATION
from lottery.protocol.values.encoding import as_utf8, canonical
from lottery.ranking.withdrawals import after_withdrawals
from lottery.roles.verifier.entries import Published
from lottery.roles.verifier.lists import parse_withdrawals
from lottery.system.receipts import Receipts, parse_receipts
from lottery.tables.numerals import parse_number, read_numbers
from scripts.conformance import builder as build

ROOT = Path(__file__).parents[2]
EXPORT = (ROOT / "tests" / "fixtures" / "format-1" / "log.jsonl").read_bytes()
ENTRIES = [json.loads(line) for line in EXPORT.splitlines()[1:]]
VECTORS = json.loads((ROOT / "conformance" / "lottery-2.json").read_bytes())
RANKINGS = [json.dumps(vector["transcript"]).encode() for vector in VECTORS if "best_tickets" in vector]
SOURCES = Dice(3, 6), Numbers(3, "x"), Text("x"), Secret("x", secret_hash("5a" * 32)), Drand(build.QUICKNET, 1000)


class Fault(Exception):
    pass


def require(holds, fault):
    if not holds:
        raise Fault(fault)


def unique_keys(pairs):
    require(len(dict(pairs)) == len(pairs), "a duplicate key was accepted")
    return dict(pairs)


def transcript(data):
    verdict = verify_transcript(data, Ground())
    require(len(verdict.checks) == 10, "a verdict lacks checks")
    require(not any("\x1b" in check.detail for check in verdict.checks), "a detail holds a control character")
    if verdict.checks[0].status == "pass":
        # A second parser must read the same values.
        theirs = json.loads(as_utf8(data), object_pairs_hook=unique_keys, parse_int=lambda digits: int(digits[:99]))
        ours = json.loads(verdict.transcript.to_json(), parse_int=lambda digits: int(digits[:99]))
        for value in (theirs, ours):
            value.pop("evidence", None)
        require(rfc8785.dumps(theirs) == rfc8785.dumps(ours), "two parsers disagree")


def log(data):
    with suppress(LotteryError):
        header, lines = parse_log(data.split(b"\n"))
        for line in Replay(header).checked(lines):
            require(line.entry.signature == ENTRIES[line.index]["entry"]["signature"], "a forged entry was accepted")


def note(data):
    text = data.decode(errors="surrogateescape")
    with suppress(LotteryError):
        require(str(parse_note(text)) == text, "a note has two spellings")
    for parse in (parse_checkpoint, parse_request):
        with suppress(LotteryError):
            parse(saved_note(data))


def seeds(data):
    typed = data.decode(errors="surrogateescape")
    for source in SOURCES:
        seed = source.tidy(typed)
        if not seed_fault(source, seed, ()):
            require(source.tidy(seed) == seed, "tidying changes a tidy seed")
        if not isinstance(source, Text) and not seed_fault(source, typed, ()):
            require(seed == typed, "a seed has two spellings")
    with suppress(LotteryError):
        match_seeds(SOURCES, typed.split("|"), ())


def numbers(data):
    cells = data.decode(errors="replace").split("|")
    for mark in ".,":
        with suppress(LotteryError):
            require(POPULATION.fullmatch(parse_number(cells[0], mark)), "a number is not in the protocol's form")
    with suppress(LotteryError):
        column = read_numbers(cells)
        if not column.faults:
            readings = []
            for mark in ".,":
                with suppress(LotteryError):
                    readings.append([parse_number(cell, mark) for cell in cells])
            require(list(column.values) in readings, "a column was not read under one convention")


def timestamp(data):
    with suppress(LotteryError):
        check_timestamp(data, build.hash_of(ENTRIES[0]["entry"]["record"]))


def ranking(data):
    """As `transcript`, from rankings. Whatever is valid must also survive the withdrawal of everyone."""
    transcript(data)
    if (verdict := verify_transcript(data, Ground())).valid and isinstance(verdict.transcript.result, RankingResult):
        problem, result = verdict.transcript.problem, verdict.transcript.result
        require(
            not after_withdrawals(problem, result.order(problem), verdict.transcript.kind.names()).placed,
            "a place was kept",
        )


def rules(data):
    """The first line holds rules, and the others a list."""
    typed, *lines = data.decode(errors="surrogateescape").split("\n")
    first, reserves, caps = (part.split(";") if part else [] for part in [*typed.split("|"), "", ""][:3])
    rows = [dict(zip(("name", "a", "b", "n"), line.split(","), strict=False)) for line in lines]
    terms = {"tickets_column": "n", "first": first, "reserves": reserves, "caps": caps}
    try:
        problem = make_ranking(rows, 5, **terms)
    except LotteryError:
        return
    require(decode_problem(canonical(problem)) == problem, "a ranking does not read back")
    require(make_ranking(rows[::-1], 5, **terms) == problem, "the order of the rows changes a ranking")
    status, detail = kind_of(problem).compare(Terms(roster=as_roster(rows), rules=read_rules(**terms)), "e")
    require(status == "pass", f"a ranking does not match its own list: {detail}")


def receipts(data):
    try:
        salts = parse_receipts(data)
    except LotteryError:
        return
    written = Receipts("e", salts, {name: code_of("e", name, salt) for name, salt in salts.items()})
    require(parse_receipts(written.to_csv("https://example.org")) == salts, "receipts do not read back")


def withdrawals(data):
    with suppress(LotteryError):
        published = Published(parse_transcript(RANKINGS[0]))
        found = published.offers(parse_withdrawals(data))
        require(not {offer.withdrawn for offer in found.offers} & found.placed.keys(), "a leaver kept a place")


def corpus(target):
    """Return valid inputs for the mutations to start from."""
    return {
        transcript: lambda: [path.read_bytes() for path in sorted((ROOT / "conformance").glob("*valid/*.json"))],
        ranking: lambda: RANKINGS,
        rules: lambda: [b"a=x;b=Y y|1;2:a=X|1:b;2:a=x\nAnn,x,y y,1\nBen,z,Y  y,2\nCal,X,,1.0"],
        receipts: lambda: [(ROOT / "tests" / "fixtures" / "ranking-2" / "receipts.csv").read_bytes()],
        withdrawals: lambda: [b"A\r\n\nb\n", "C\n".encode("utf-16")],
        log: lambda: [EXPORT],
        note: lambda: [f"{start}{ENTRIES[-1]['checkpoint']}".encode() for start in ("", f"old 1\n{'A' * 43}=\n\n")],
        seeds: lambda: [
            f'1 2 6|3, 02 1.50|é|{"5a" * 32}|{{"signature":"{build.BEACON}"}}'.encode(),
            build.BEACON.encode(),
        ],
        numbers: lambda: [b"1,234.5|12", b"1.234.567|0,5", "12 345|1\u2019234".encode(), b"12,34,567", b"4.402E+03"],
        timestamp: lambda: [base64.b64decode(ENTRIES[0]["timestamps"][0])],
    }[target]()


TARGETS = {
    target.__name__: target
    for target in (transcript, ranking, rules, receipts, withdrawals, log, note, seeds, numbers, timestamp)
}
