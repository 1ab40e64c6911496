"""Commands on a long log, against the same on a short one."""

from collections.abc import Iterator
from pathlib import Path

from lottery import Dice, Home, import_log, make_problem
from lottery.apportion.expected import expected_seats
from lottery.protocol.evidence.checkpoints import sign_checkpoint
from lottery.protocol.evidence.merkle import Tree
from lottery.protocol.kinds.seats.draw import draw
from lottery.protocol.log.export import Header, Line, format_log
from lottery.protocol.transcript.records import Draw, Opening, sign_record
from lottery.protocol.values.encoding import canonical, digest
from lottery.protocol.values.times import to_time
from lottery.system.files import write_file
from scripts.benchmarks.measure import LOTTERY, Row, run

SHORT, LONG = 100, 100_000


def _grown(folder: Path, entries: int) -> tuple[Path, str]:
    """Return a home of drawn ceremonies, each of its own table, and the ID of one in the middle."""
    home, tree, lines = Home(folder / f"log-{entries}"), Tree(), []
    key = home.signing_key()
    for number in range(entries // 2):
        problem = make_problem({f"Unit {unit}": 1000 * unit + number + 1 for unit in range(10)}, 25)
        time, seeds = to_time(1_700_000_000 + number), (f"{number:020}",)
        opening = Opening(f"Draw {number}", digest(problem), (Dice(20, 10),), time, time, str(key.verifier()))
        result = draw(problem, expected_seats(problem), opening.commitment, seeds)
        for record in (opening, Draw(opening.commitment, seeds, digest(result), time)):
            tree.append(canonical(entry := sign_record(record, key)))
            lines.append(Line(tree.size - 1, entry, sign_checkpoint(tree.size, tree.root(), key), problem, (), ()))
    write_file(folder / "log.jsonl", format_log(Header("lottery-log/1", opening.signer, lines[-1].checkpoint), lines))
    import_log(folder / "log.jsonl", home=home)
    return home.path, lines[entries // 2].entry.record.commitment[:12]


def log_size(folder: Path) -> Iterator[Row]:
    table = folder / "table.csv"
    table.write_text("name,population\nAnn,17\nBen,12\nCal,8\n")
    homes = {entries: _grown(folder, entries) for entries in (SHORT, LONG // 10, LONG)}

    def seconds(entries: int, *words: object) -> float:
        return run([*LOTTERY, *map(str, words), "--home", homes[entries][0]])[0]

    replays = [min(seconds(entries, "log", "verify") for _ in range(2)) for entries in (LONG, LONG // 10)]
    commands = {
        "log show": lambda entries, _: ("log", "show", homes[entries][1]),
        "log list": lambda *_: ("log", "list"),
        "open": lambda _, turn: ("open", table, "--seats", 10 + turn),
    }
    for name, words in commands.items():
        turns = [[seconds(entries, *words(entries, turn)) for entries in (LONG, SHORT)] for turn in range(9)]
        yield Row(f"{name}, {LONG:,} entries", f"{SHORT} entries", *map(min, zip(*turns, strict=True)), "s", 1.5)
    yield Row(f"log verify, {LONG:,} entries", "a tenth of the entries", *replays, "s", 13)
