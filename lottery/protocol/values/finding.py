"""How a check ends."""

from typing import Literal

Status = Literal["pass", "fail", "unproven"]
Finding = tuple[Status, str]
