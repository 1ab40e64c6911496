"""The options through which a verifier gives what they know from elsewhere."""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import Annotated, Any

import typer
from msgspec import Struct

from lottery.apportion.problem import Rule
from lottery.cli.options.common import Signer
from lottery.cli.options.moments import parse_draw_time
from lottery.cli.options.ranking import RuleFlags
from lottery.cli.options.sources import SourceFlags
from lottery.errors import LotteryError
from lottery.protocol.seeds.drand import Chain
from lottery.system.documents import read_note


class PinFlags(Struct, frozen=True, kw_only=True):
    notice: Annotated[str | None, typer.Option(metavar="TEXT", help="The notice, from the official announcement.")] = (
        None
    )
    log: Annotated[str | None, typer.Option(metavar="FILE", help="The organiser's exported log.")] = None
    signer: Signer = None
    commitment: Annotated[
        str | None, typer.Option(metavar="HEX", help="All 64 digits, as you saw them before the seed.")
    ] = None
    seed: Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="A seed as you saw it in public, in the sources' order.")
    ] = None
    own_secret: Annotated[
        list[str] | None, typer.Option(metavar="SECRET", help="A secret that you made yourself, or its file.")
    ] = None
    witness: Annotated[list[str] | None, typer.Option(metavar="KEY", help="A witness whom you trust.")] = None
    quorum: Annotated[int, typer.Option(metavar="N", help="How many of your witnesses must have cosigned.")] = 1
    tsa_root: Annotated[
        list[str] | None, typer.Option(metavar="PEM", help="The certificate of a timestamp authority that you trust.")
    ] = None

    def keywords(self) -> dict[str, Any]:
        return {
            "notice": self.notice,
            "log": self.log,
            "signer": self.signer,
            "commitment": self.commitment,
            "seeds": self.seed or (),
            "own_secrets": [_secret(typed) for typed in self.own_secret or ()],
            "witnesses": self.witness or (),
            "quorum": self.quorum,
            "tsa_roots": self.tsa_root or (),
        }


def _secret(typed: str) -> str:
    """Anything but hex digits is taken for the file that `lottery secret` wrote."""
    return typed if re.fullmatch(r"[0-9a-fA-F\s]+", typed) else read_note(typed)


class TermFlags(Struct, frozen=True, kw_only=True):
    """The terms that `open` takes. Check 2 fails if one that is given differs."""

    event: Annotated[str | None, typer.Option(metavar="NAME", help="The event, as you know it.")] = None
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The title, as you know it.")] = None
    seats: Annotated[int | None, typer.Option(metavar="N", min=1, help="The seats, as you know them.")] = None
    minimum: Annotated[
        int | None, typer.Option("--min", metavar="N", min=0, help="The least seats for every unit.")
    ] = None
    maximum: Annotated[int | None, typer.Option("--max", metavar="N", min=0, help="The most seats for every unit.")] = (
        None
    )
    rule: Annotated[Rule | None, typer.Option(help="The rule, as you know it.")] = None
    places: Annotated[int | None, typer.Option(metavar="N", min=1, help="The places, as you know them.")] = None
    rule_flags: RuleFlags
    private: Annotated[bool, typer.Option("--private", help="The names should be coded.")] = False
    draw_at: Annotated[str | None, typer.Option(metavar="TIME", help="The time of the draw, with a zone.")] = None
    source_flags: SourceFlags

    def keywords(self, chains: Sequence[Chain]) -> dict[str, Any]:
        draw_at = parse_draw_time(self.draw_at)
        if self.draw_at is not None and not isinstance(draw_at, datetime):
            raise LotteryError("here --draw-at must be a time, not a delay.", "write it as the announcement does.")
        # Alone, --drand-chain only says which chain to trust.
        sources = self.source_flags.choices(chains[0] if chains and self.source_flags.drand else None)
        same = {
            name: getattr(self, name)
            for name in ("event", "title", "seats", "minimum", "maximum", "rule", "places", "private")
        }
        return {**same, **self.rule_flags.keywords(), "draw_at": draw_at, "sources": sources or None}
