"""The options that turn a person's list into a ranking, and the choice between seats and places."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer
from msgspec import Struct
from msgspec.structs import asdict

from lottery.apportion.problem import Rule
from lottery.cli.console.progress import progress
from lottery.cli.options.table import BoundFlags, ProblemFlags, TableFlags
from lottery.errors import LotteryError
from lottery.protocol.kinds.ranking.build import build_ranking
from lottery.protocol.kinds.ranking.roster import Roster
from lottery.protocol.kinds.ranking.rules import Rules, read_rules
from lottery.ranking.problem import Ranking

if TYPE_CHECKING:
    from lottery.tables import EntrantList

Name = Annotated[str, typer.Option(metavar="TEXT", help="The entrant's name, exactly as it was entered.")]
Salt = Annotated[str | None, typer.Option(metavar="HEX", help="For a private list: the salt on the receipt.")]
ReceiptsFile = Annotated[str | None, typer.Option(metavar="FILE", help="A private list's receipts, to open its rows.")]


class RuleFlags(Struct, frozen=True, kw_only=True):
    tickets_column: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Each entrant's tickets. Without it, everyone has one.")
    ] = None
    first: Annotated[
        list[str] | None, typer.Option(metavar="COLUMN=VALUE", help="These come first. Repeat for the next tier.")
    ] = None
    tier_column: Annotated[str | None, typer.Option(metavar="COLUMN", help="Each entrant's tier: 1 is first.")] = None
    reserves: Annotated[
        list[str] | None,
        typer.Option("--reserve", metavar="N[:COLUMN=VALUE]", help="Keep N places for these, or for all. In order."),
    ] = None
    caps: Annotated[
        list[str] | None,
        typer.Option("--cap", metavar="N:COLUMN[=VALUE]", help="At most N places for this value, or for each."),
    ] = None

    def keywords(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value is not None}

    def rules(self) -> Rules:
        return read_rules(**self.keywords())

    def read(
        self, path: str, table_flags: TableFlags, also: Sequence[str] = (), optional: Sequence[str] = ()
    ) -> tuple[Roster, "EntrantList"]:
        read = table_flags.read_list(path, [*self.rules().columns, *also], self.tickets_column, optional)
        weighted = table_flags.add_repeats or (self.tickets_column, table_flags.population_column) != (None, None)
        tickets = read.tickets if weighted or table_flags.equal else None
        return Roster(read.names, read.cells, read.headings, tickets), read


class ReadRanking(NamedTuple):
    problem: Ranking
    roster: Roster
    rules: Rules
    source: "EntrantList"


class DrawFlags(Struct, frozen=True, kw_only=True):
    """A problem of either kind."""

    path: Annotated[
        str,
        typer.Argument(
            metavar="TABLE",
            help="Names and populations, or a list of people: CSV, a workbook or JSON; - for standard input.",
        ),
    ]
    seats: Annotated[int | None, typer.Option(metavar="N", help="The seats to share among units.")] = None
    bounds: BoundFlags
    rule: Annotated[Rule | None, typer.Option(help="How expected seats make room for the bounds. Default: quota.")] = (
        None
    )
    places: Annotated[int | None, typer.Option(metavar="N", help="The places to give to people.")] = None
    rule_flags: RuleFlags
    table_flags: TableFlags

    def of_seats(self) -> ProblemFlags | None:
        """Return the options of a draw of seats, or None for one of places."""
        if (self.seats is None) == (self.places is None):
            raise LotteryError(
                f"give {'one of' if self.seats is None else 'only one of'} --seats and --places.",
                "--seats N shares seats among units by population, and --places N gives places to people.",
            )
        if self.seats is None:
            table = self.table_flags
            if self.rule or self.bounds != BoundFlags() or table.min_column or table.max_column:
                raise LotteryError("--rule, minimums and maximums are for seats.", "places take --reserve and --cap.")
            return None
        if self.rule_flags != RuleFlags():
            raise LotteryError("tickets, tiers, reserves and caps are for places.", "give --places, not --seats.")
        rule = self.rule or "quota"
        return ProblemFlags(
            path=self.path, seats=self.seats, bounds=self.bounds, rule=rule, table_flags=self.table_flags
        )

    def read_ranking(self, also: Sequence[str] = ()) -> ReadRanking:
        rules = self.rule_flags.rules()
        roster, source = self.rule_flags.read(self.path, self.table_flags, also)
        with progress("Checking the list"):
            return ReadRanking(build_ranking(roster, self.places or 0, rules), roster, rules, source)
