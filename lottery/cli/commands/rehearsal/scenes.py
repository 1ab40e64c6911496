"""What a rehearsal draws: the seats of the US House, or a nursery's places."""

from abc import ABC, abstractmethod
from importlib.resources import files
from typing import Any

from lottery.cli.commands.rehearsal.stage import Stage
from lottery.system.receipts import read_receipts


class Scene(ABC):
    story: str
    event: str
    to_open: tuple[str, ...]
    to_draw: tuple[str, ...] = ()
    to_compare: tuple[str, ...]

    def __init__(self, stage: Stage) -> None:
        self.stage = stage

    @abstractmethod
    def write_table(self) -> None: ...

    def after_opening(self) -> None:
        """Show what a participant does while they wait for the seed."""
        return

    def after_the_draw(self) -> None:
        """Show what a participant does with the result."""
        return

    @abstractmethod
    def cheat(self, result: dict[str, Any]) -> str:
        """Edit a transcript's result, and say how."""


class House(Scene):
    story = "It shares the 435 seats of the US House by the Census Bureau's 2020 apportionment populations."
    event = "house-rehearsal"
    to_open = "states.csv", "--seats", "435", "--min", "1", "--title", "House 2020 (rehearsal)"
    to_compare = "--inputs", "states.csv"

    def write_table(self) -> None:
        (self.stage.folder / "states.csv").write_bytes(files("lottery").joinpath("data/us_house_2020.csv").read_bytes())

    def cheat(self, result: dict[str, Any]) -> str:
        loser, winner = result["allocation"][:2]
        loser["seats"] -= 1
        winner["seats"] += 1
        return f"moves one seat from {loser['name']} to {winner['name']}"


class Nursery(Scene):
    _RULES = "--places", "12", "--first", "sibling=yes", "--reserve", "4:district=North", "--cap", "1:household"
    _RECEIPTS = "--receipts", "receipts.csv"
    _FOLLOWED = "A-107"

    story = (
        "It gives 12 nursery places among 30 made-up applications, and keeps their names private. Siblings come "
        "first, 4 places are kept for the North, and a household gets at most one."
    )
    event = "nursery-rehearsal"
    to_open = "children.csv", *_RULES, "--private", *_RECEIPTS, "--title", "Nursery (rehearsal)"
    to_draw = *_RECEIPTS, "--csv", "results.csv"
    to_compare = "--inputs", "children.csv", *_RECEIPTS, *_RULES

    def write_table(self) -> None:
        rows = (
            f"A-{100 + number},{'yes' if number < 6 else 'no'},{'North' if number % 12 in range(6, 12) else 'South'},"
            f"H-{number // 2}\n"
            for number in range(30)
        )
        (self.stage.folder / "children.csv").write_text("name,sibling,district,household\n" + "".join(rows), "utf-8")

    def after_opening(self) -> None:
        self.stage.tell("A parent uses the salt on their receipt to see that their child is on the list.")
        self._look_up("announcement.json")

    def after_the_draw(self) -> None:
        self.stage.tell("The parent finds their child's rank with the same receipt.")
        self._look_up("transcript.json")
        ranking = self.stage.document("transcript.json")["result"]["ranking"]
        winner = next(entry for entry in ranking if entry["stage"] is not None)
        (self.stage.folder / "withdrawn.txt").write_text(f"{winner['name']}\n", "utf-8")
        self.stage.tell(
            "The first winner gives up their place. Their code is published, so anyone can see who is next."
        )
        self.stage.run("next", "transcript.json", "--withdrawn", "withdrawn.txt")

    def cheat(self, result: dict[str, Any]) -> str:
        winner = next(entry for entry in result["ranking"] if entry["stage"] is not None)
        waiting = next(entry for entry in result["ranking"] if entry["stage"] is None)
        winner["stage"], waiting["stage"] = None, winner["stage"]
        return "moves one place to someone on the waiting list"

    def _look_up(self, file: str) -> None:
        salt = read_receipts(self.stage.folder / "receipts.csv")[self._FOLLOWED]
        self.stage.run("lookup", file, "--name", self._FOLLOWED, "--salt", salt)
