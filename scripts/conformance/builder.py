"""Signed transcripts and evidence, made from docs/protocol.md with no help from `lottery`."""

import base64
import hashlib
import hmac
import json
from datetime import datetime
from fractions import Fraction
from itertools import count
from math import ceil, lcm

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

OPENED, DRAW_AT, CLOSED = "2023-08-23T15:30:00Z", "2023-08-23T15:59:22Z", "2023-08-23T16:00:00Z"
DRAW_SECOND = int(datetime.fromisoformat(DRAW_AT).timestamp())
DICE = {"kind": "dice", "count": 20, "sides": 10}
ROLLS = "03141592653589793238"
QUICKNET = "52db9ba70e0cc0f6eaf7803dd07447a1f5477735fd3f661792ba94600c84e971"
DRAND = {"kind": "drand", "chain": QUICKNET, "round": 1000}
BEACON = "b44679b9a59af2ec876b1a6b1ad52ea9b1615fc3982b19576350f93447cb1125e342b73a8dd2bacbe47e4b6b63ed5e39"


def canonical(value):
    return json.dumps(value, sort_keys=True, separators=(",", ":"), ensure_ascii=False).encode()


def sha256(data):
    return hashlib.sha256(data).digest()


def hash_of(value):
    return sha256(canonical(value)).hex()


def b64(data):
    return base64.b64encode(data).decode()


class Key:
    def __init__(self, name, *, witness=False, secret=None):
        self.name = name
        self.sign = (private := Ed25519PrivateKey.from_private_bytes(sha256((secret or name).encode()))).sign
        typed = (b"\x04" if witness else b"\x01") + private.public_key().public_bytes_raw()
        self.id = sha256(f"{name}\n".encode() + typed)[:4]
        self.spelling = f"{name}+{self.id.hex()}+{b64(typed)}"

    def entry(self, record):
        return {"record": record, "signature": self.sign(b"lottery/1\n" + canonical(record)).hex()}

    def line(self, signature):
        return f"\u2014 {self.name} {b64(self.id + signature)}\n"

    def note(self, text):
        return f"{text}\n{self.line(self.sign(text.encode()))}"

    def cosignature(self, note, second):
        text = note[: note.rindex("\n\n") + 1]
        return self.line(second.to_bytes(8) + self.sign(f"cosignature/v1\ntime {second}\n{text}".encode()))


SIGNER = Key("example.org/lottery")


def announcement(populations=None, *, seats=10, sources=(DICE,), **changes):
    populations = populations or {"Ann": 17, "Ben": 12, "Cal": 8}
    units = [{"name": n, "population": str(p), "min": 0, "max": None} for n, p in sorted(populations.items())]
    problem = {"seats": seats, "rule": "quota", "rounding": "systematic", "units": units}
    record = {
        "type": "opening",
        "title": "Example",
        "inputs": hash_of(problem),
        "sources": list(sources),
        "draw_at": DRAW_AT,
        "time": OPENED,
        "signer": SIGNER.spelling,
    }
    version = 2 if "event" in changes else 1
    return {"format": f"lottery/{version}", "problem": problem, "opening": SIGNER.entry(record | changes)}


def notice_of(transcript):
    record = transcript["opening"]["record"]
    return f"{record['event']}@{hash_of({key: record[key] for key in ('event', 'signer', 'witnesses')})[:40]}"


def commitment_of(transcript):
    return hash_of(transcript["opening"]["record"])


def drawn(opened=None, seeds=(ROLLS,), **changes):
    opened = opened or announcement()
    result = (ranking_of if "kind" in opened["problem"] else result_of)(opened, seeds)
    record = {"type": "draw", "seeds": list(seeds), "result": hash_of(result)}
    return closed(opened, record | changes) | {"result": result}


def cancelled(opened=None, **changes):
    return closed(opened or announcement(), {"type": "cancel", "reason": "The dice were lost"} | changes)


def closed(opened, record):
    return opened | {"closing": SIGNER.entry({"commitment": commitment_of(opened), "time": CLOSED} | record)}


def stream_key(opened, seeds):
    return hmac.digest(bytes.fromhex(commitment_of(opened)), canonical(list(seeds)), "sha256")


def quotas_of(problem):
    populations = {unit["name"]: Fraction(unit["population"]) for unit in problem["units"]}
    per_person = problem["seats"] / sum(populations.values())
    return {name: per_person * population for name, population in populations.items()}


def result_of(opened, seeds):
    """The draw of a problem with no bounds, where the expected seats are the quotas."""
    key = stream_key(opened, seeds)

    def block(label):
        return int.from_bytes(hmac.digest(key, label.encode(), "sha256"))

    quotas = quotas_of(opened["problem"])
    cells = lcm(*(quota.denominator for quota in quotas.values()))
    k = next(x for j in count() if (x := block(f"offset:{j}")) < 2**256 - 2**256 % cells) % cells
    position, allocation = Fraction(k, cells), []
    for name in sorted(quotas, key=lambda name: block(f"ticket:{name}")):
        allocation.append({"name": name, "seats": ceil(position + quotas[name]) - ceil(position)})
        position += quotas[name]
    return {"offset": f"{k}/{cells}", "allocation": allocation}


def ranking_of(opened, seeds):
    problem, key = opened["problem"], stream_key(opened, seeds)

    def ticket(entrant):
        labels = (f"ticket:{j + 1}:{entrant['name']}" for j in range(entrant["tickets"]))
        return min(hmac.digest(key, label.encode(), "sha256") for label in labels)

    def value(entrant, rule):
        return entrant["values"][problem["columns"].index(rule["column"])]

    def breaks(entrant, cap):
        own = value(entrant, cap)
        alike = [other for other in order if other["name"] in stages and value(other, cap) == own]
        return own is not None and cap["value"] in (None, own) and len(alike) >= cap["most"]

    order, stages = sorted(problem["entrants"], key=lambda entrant: (entrant["tier"], ticket(entrant))), {}
    for stage, reserve in enumerate([*problem["reserves"], {"column": None, "places": problem["places"]}]):
        for entrant in order:
            has_room = len(stages) < problem["places"] and list(stages.values()).count(stage) < reserve["places"]
            admitted = reserve["column"] is None or value(entrant, reserve) == reserve["value"]
            if has_room and admitted and not any(breaks(entrant, cap) for cap in problem["caps"]):
                stages.setdefault(entrant["name"], stage)
    return {"ranking": [{"name": entrant["name"], "stage": stages.get(entrant["name"])} for entrant in order]}


def split(leaves):
    middle = 1 << ((len(leaves) - 1).bit_length() - 1)
    return leaves[:middle], leaves[middle:]


def root_of(leaves):
    if len(leaves) == 1:
        return sha256(b"\x00" + canonical(leaves[0]))
    return sha256(b"\x01" + b"".join(map(root_of, split(leaves))))


def path_to(index, leaves):
    if len(leaves) == 1:
        return []
    left, right = split(leaves)
    if index < len(left):
        return [*path_to(index, left), b64(root_of(right))]
    return [*path_to(index - len(left), right), b64(root_of(left))]


def checkpoint(leaves):
    return SIGNER.note(f"{SIGNER.name}\n{len(leaves)}\n{b64(root_of(leaves))}\n")


def inclusion(entry, leaves):
    index = leaves.index(entry)
    return {"index": index, "proof": path_to(index, leaves)}


def log_evidence(transcript, leaves):
    proofs = {key: inclusion(transcript[key], leaves) for key in ("opening", "closing") if key in transcript}
    return {"checkpoint": checkpoint(leaves), **proofs}


def cosigned(transcript, leaves, witness, *seconds):
    note = checkpoint(leaves)
    return {
        "witness": witness.spelling,
        "checkpoint": note + "".join(witness.cosignature(note, second) for second in seconds),
        "opening": inclusion(transcript["opening"], leaves),
    }


def log_export(items, sightings=(), **header):
    """`items` are (transcript, "opening" or "closing"), and `sightings` are (witness, size, second)."""
    entries = [transcript[part] for transcript, part in items]
    version = 2 if any("event" in entry["record"] for entry in entries) else 1
    head = {"format": f"lottery-log/{version}", "signer": SIGNER.spelling, "checkpoint": checkpoint(entries)}
    lines = [head | header]
    for index, (transcript, part) in enumerate(items):
        note = checkpoint(entries[: index + 1])
        cosignatures = [
            {"witness": witness.spelling, "signature": witness.cosignature(note, second).split()[-1]}
            for witness, size, second in sightings
            if size == index + 1
        ]
        problem = None if transcript[part]["record"]["type"] == "cancel" else transcript["problem"]
        line = {"index": index, "entry": entries[index], "checkpoint": note, "problem": problem}
        lines.append(line | {"timestamps": [], "cosignatures": cosignatures})
    return b"".join(canonical(line) + b"\n" for line in lines)


def with_problem(problem, **changes):
    """An announcement that commits to any problem at all."""
    return announcement(inputs=hash_of(problem), **changes) | {"problem": problem}


def outside_the_subgroup(signature):
    """The same BLS signature plus a point of small order, which a pairing does not see."""
    from py_ecc.bls.g2_primitives import G1_to_pubkey, pubkey_to_G1
    from py_ecc.optimized_bls12_381 import FQ, add

    return G1_to_pubkey(add(pubkey_to_G1(bytes.fromhex(signature)), (FQ(0), FQ(2), FQ(1)))).hex()
