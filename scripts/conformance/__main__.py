import hmac
import json
from pathlib import Path

from scripts.conformance import builder as build
from scripts.conformance.cases import Invalid, Valid
from scripts.conformance.events import event_cases
from scripts.conformance.invalid import invalid_cases
from scripts.conformance.logs import log_cases
from scripts.conformance.rankings import ranking_cases
from scripts.conformance.valid import valid_cases

SUITE = Path(__file__).parents[2] / "conformance"
NAMES = (
    *("format", "inputs", "signatures", "timeline", "seeds", "result"),
    *("signer", "prior-commitment", "seed-origin", "only-draw"),
)
CASES = [*valid_cases(), *invalid_cases(), *event_cases(), *log_cases(), *ranking_cases()]
STATUS = {"p": "pass", "u": "unproven"}


def write_transcript(kind, name, transcript):
    data = transcript if isinstance(transcript, bytes) else json.dumps(transcript, ensure_ascii=False).encode() + b"\n"
    path = SUITE / kind / f"{name}.json"
    if kind == "valid" and path.exists() and path.read_bytes() != data:
        raise SystemExit(f"{path} is frozen. Add a case under a new name instead.")
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data)
    return {"name": name, "file": f"{kind}/{name}.json"}


def ground_of(case):
    ground = {"pins": case.pins, "needs": case.needs}
    if case.table:
        ground["table"] = case.table
    if case.log:
        ground["log"] = f"logs/{case.name}.jsonl"
        (SUITE / "logs").mkdir(exist_ok=True)
        (SUITE / ground["log"]).write_bytes(case.log)
    return ground


def intermediate_values(transcript):
    values = {"commitment": build.commitment_of(transcript)}
    if "kind" in transcript["problem"]:
        return values
    quotas = build.quotas_of(transcript["problem"])
    values["expected"] = {name: str(quota) for name, quota in quotas.items()}
    if "result" in transcript:
        key = build.stream_key(transcript, transcript["closing"]["record"]["seeds"])
        values["K"] = key.hex()
        values["tickets"] = {name: hmac.digest(key, f"ticket:{name}".encode(), "sha256").hex() for name in quotas}
        values["offset:0"] = hmac.digest(key, b"offset:0", "sha256").hex()
    return values


def write_index(kind, cases):
    lines = ",\n".join(json.dumps(case, ensure_ascii=False) for case in cases)
    (SUITE / f"{kind}.json").write_bytes(f"[\n{lines}\n]\n".encode())


write_index(
    "valid",
    [
        write_transcript("valid", case.name, case.data or case.transcript)
        | ground_of(case)
        | {"checks": {name: STATUS[letter] for name, letter in zip(NAMES, case.statuses, strict=True)}}
        | intermediate_values(case.transcript)
        for case in CASES
        if isinstance(case, Valid)
    ],
)
write_index(
    "invalid",
    [
        write_transcript("invalid", case.name, case.transcript) | ground_of(case) | {"fails": case.fails}
        for case in CASES
        if isinstance(case, Invalid)
    ],
)

listed = (SUITE / "SHA256SUMS").read_text()
named = [
    case[key] for case in json.loads((SUITE / "valid.json").read_bytes()) for key in ("file", "log") if key in case
]
new = [name for name in ("lottery-2.json", *named) if f"  {name}\n" not in listed]
listed += "".join(f"{build.sha256((SUITE / name).read_bytes()).hex()}  {name}\n" for name in new)
(SUITE / "SHA256SUMS").write_bytes(listed.encode())
