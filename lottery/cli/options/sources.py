"""The options that say where a seed comes from."""

import re
from typing import Annotated

import typer
from msgspec import Struct

from lottery.errors import LotteryError, quoted
from lottery.protocol.seeds.drand import QUICKNET, Chain
from lottery.protocol.seeds.sources import Dice, Numbers, Secret, SourceChoice, Text


class SourceFlags(Struct, frozen=True, kw_only=True):
    dice: Annotated[list[str] | None, typer.Option(metavar="N", help="N ten-sided dice, or Nd6 for six-sided.")] = None
    numbers: Annotated[
        list[str] | None, typer.Option(metavar="COUNT:DESCRIPTION", help="Public numbers, such as a lottery's.")
    ] = None
    text: Annotated[list[str] | None, typer.Option(metavar="DESCRIPTION", help="A public text.")] = None
    secret: Annotated[list[str] | None, typer.Option(metavar="NAME=SHA256", help="A participant's secret.")] = None
    drand: Annotated[bool, typer.Option("--drand", help="The first drand round from --draw-at on.")] = False

    def choices(self, chain: Chain | None) -> list[SourceChoice]:
        """Return the sources in their fixed order. A private `chain` takes the place of quicknet."""
        chosen: list[SourceChoice] = []
        for typed in self.dice or ():
            count, sides = _parts("--dice", "([0-9]{1,9})(?:d(6|10))?", typed.lower(), "20, 20d10 or 26d6")
            chosen.append(Dice(int(count), 6 if sides == "6" else 10))
        for typed in self.numbers or ():
            count, description = _parts("--numbers", "([0-9]{1,9}):(.+)", typed, '"6:Saturday\'s lottery balls"')
            chosen.append(Numbers(int(count), description))
        chosen += map(Text, self.text or ())
        for typed in self.secret or ():
            name, sha256 = _parts("--secret", "(.+)=([0-9a-fA-F]{64})", typed, "a name, =, and 64 hex digits")
            chosen.append(Secret(name, sha256.lower()))
        if self.drand or chain:
            chosen.append(chain or QUICKNET)
        return chosen


def _parts(flag: str, pattern: str, typed: str, example: str) -> tuple[str, ...]:
    if not (parts := re.fullmatch(pattern, typed.strip(), re.DOTALL)):
        raise LotteryError(f"{flag} cannot be {quoted(typed)}.", f"write {example}.")
    return parts.groups()
