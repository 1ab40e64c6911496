"""Rankings, as the rest of the program sees them."""

from collections.abc import Iterable, Mapping, Sequence

from lottery.protocol.kinds.kind import Kind, Listing
from lottery.protocol.kinds.ranking import description
from lottery.protocol.kinds.ranking.comparison import compare_ranking, uncompared
from lottery.protocol.kinds.ranking.draw import RankingResult, draw
from lottery.protocol.kinds.ranking.problem import check_ranking
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.values.encoding import canonical, digest
from lottery.protocol.values.finding import Finding
from lottery.ranking.problem import Ranking


class Places(Kind[Ranking, RankingResult]):
    tag = "ranking"
    problem_type = Ranking
    result_type = RankingResult
    needs_event = True
    default_title = "Draw of places"

    def __init__(self, problem: Ranking, real_names: Mapping[str, str] | None = None) -> None:
        """With `real_names`, by code, the outcome of a private list is shown by name."""
        super().__init__(problem)
        self._real_names = real_names or {}

    @property
    def size(self) -> int:
        return len(self.problem.entrants)

    def names(self) -> list[str]:
        return [entrant.name for entrant in self.problem.entrants]

    def check(self) -> None:
        check_ranking(self.problem)

    def check_feasible(self) -> None:
        """Every well-formed ranking can be drawn, if need be with places left over."""

    def draw(self, commitment: str, seeds: Sequence[str]) -> RankingResult:
        return draw(self.problem, commitment, seeds)

    def difference(self, stated: RankingResult, recomputed: RankingResult) -> str:
        return description.first_difference(stated, recomputed)

    def compare(self, terms: Terms, event: str | None) -> Finding:
        return compare_ranking(self.problem, terms, event or "")

    def assumptions(self, terms: Terms) -> list[str]:
        return uncompared(self.problem, terms)

    def proportions(self) -> str:
        # Nearly every list gives each entrant one ticket, so only the names tell two lists apart.
        return digest([self.tag, self.names()])

    def traits(self) -> dict[str, object]:
        problem = self.problem
        return {
            "number of places": problem.places,
            "set of tiers": digest([entrant.tier for entrant in problem.entrants]),
            "set of tickets": digest([entrant.tickets for entrant in problem.entrants]),
            "list of reserves": problem.reserves,
            "list of caps": problem.caps,
            "set of values": digest([problem.names, problem.columns, [e.values for e in problem.entrants]]),
        }

    def describe(self) -> str:
        return description.describe_ranking(self.problem)

    def details(self) -> Listing | None:
        return description.rules_listing(self.problem)

    def listing(self, result: RankingResult) -> Listing:
        return description.placed_listing(self.problem, result, self._real_names)

    def further_listing(self, result: RankingResult) -> Listing | None:
        return description.waiting_listing(self.problem, result, self._real_names)

    def sheet(self, result: RankingResult) -> tuple[Sequence[str], Iterable[Sequence[object]]]:
        header = "name", "rank", "stage", "waiting"
        if not (names := self._real_names):
            return header, result.standings()
        return (*header, "code"), ((names.get(one.name), *one[1:], one.name) for one in result.standings())

    @staticmethod
    def json_of_member(name: str) -> str:
        # Quotes inside a name are escaped, so this matches that whole name and nothing else.
        return f'{{"name":{canonical(name).decode()},"tickets":'
