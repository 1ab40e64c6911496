"""How a check ends."""

from typing import Literal

Status = Literal["pass", "fail", "unproven"]
Finding = tuple[Status, str]


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
