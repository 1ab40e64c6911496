"""The conformance suite, as test cases."""

import json
from pathlib import Path

from lottery import Unit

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


def ground_of(case):
    """The keywords of `verify` for what the case's user supplies."""
    ground = dict(case["pins"])
    if "table" in case:
        ground["inputs"] = [Unit(**unit) for unit in case["table"]]
    if "log" in case:
        ground["log"] = SUITE / case["log"]
    return ground
