"""The conformance suite, as test cases."""

import json
from pathlib import Path

SUITE = Path(__file__).parents[1] / "conformance"
VECTORS, VALID, INVALID = (
    json.loads((SUITE / f"{name}.json").read_bytes()) for name in ("lottery-1", "valid", "invalid")
)


def data_of(case):
    return (SUITE / case["file"]).read_bytes()


def name_of(case):
    return case["name"]


def statuses(verdict):
    return {check.name: check.status for check in verdict.checks}


def failed(verdict):
    return [check.name for check in verdict.checks if check.status == "fail"]
