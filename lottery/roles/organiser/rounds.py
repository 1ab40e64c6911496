"""A round of the witnesses: ask each that has a server, and see where that leaves the ceremonies."""

from collections.abc import Callable
from dataclasses import dataclass

from lottery.errors import LotteryError
from lottery.protocol.transcript.document import Transcript
from lottery.roles.auditor.soundness import EmptyLog
from lottery.roles.organiser.standing import Roll, Standing
from lottery.roles.organiser.witnesses import Trouble, Witness
from lottery.store.home import Home, HomeLike, as_home
from lottery.store.queries import Filters, find_ceremony, list_ceremonies
from lottery.store.rows import log_size
from lottery.store.transcripts import load_transcript

# A step is done in public, with people waiting. `witness sync` is there for the slow.
STEP_SECONDS = 4.0
SYNC_SECONDS = 20.0


@dataclass(frozen=True)
class Round:
    """`cosigned` have cosigned all `size` entries, and `missing` have not. `failure` is why nobody could be asked."""

    size: int = 0
    cosigned: tuple[Witness, ...] = ()
    missing: tuple[Witness, ...] = ()
    troubles: tuple[Trouble, ...] = ()
    standings: tuple[Standing, ...] = ()
    failure: str | None = None

    def __repr__(self) -> str:
        return f"<Round: {len(self.cosigned)} of {len(self.cosigned) + len(self.missing)} cosigned size {self.size}>"

    @property
    def has_majority(self) -> bool:
        return len(self.cosigned) > len(self.missing)

    @property
    def has_conflict(self) -> bool:
        return any(trouble.conflict for trouble in self.troubles)

    def to_dict(self) -> dict[str, object]:
        return {
            "size": self.size,
            "cosigned": [witness.key for witness in self.cosigned],
            "missing": [witness.key for witness in self.missing],
            "majority": self.has_majority,
            "troubles": [
                {"witness": one.witness.key, "reason": one.reason, "conflict": one.conflict} for one in self.troubles
            ],
            "ceremonies": [standing.to_dict() for standing in self.standings],
        }


OnRound = Callable[[Round], None]


def sync_witnesses(*, home: HomeLike = None) -> Round:
    """Ask every witness that has a server to cosign the whole log, and keep the answers."""
    return ask_witnesses(as_home(home), None, SYNC_SECONDS)


def witnessed(transcript: Transcript, home: Home, on_round: OnRound | None = None) -> Transcript:
    """Return the transcript of a step that was just committed, with the cosignatures that can be had at once."""
    try:
        round_ = ask_witnesses(home, transcript.commitment, STEP_SECONDS)
        if round_.cosigned:
            with home.database().reading() as connection:
                ceremony = find_ceremony(connection, transcript.commitment)
            # Another command may have closed the ceremony meanwhile, and this is the earlier step's transcript.
            if ceremony.state == transcript.state:
                transcript = load_transcript(home.database(), ceremony, transcript.problem, transcript.result)
    except LotteryError as error:
        # The step is in the log, so an error now would hide it from the one who took it.
        round_ = Round(failure=str(error))
    if on_round:
        on_round(round_)
    return transcript


def ask_witnesses(home: Home, commitment: str | None, seconds: float) -> Round:
    """Ask the home's witnesses, and those of one ceremony or else of every ceremony that still needs them."""
    with home.database().reading() as connection:
        size, roll = log_size(connection), Roll(home, connection)
        if not size:
            raise EmptyLog
        if commitment:
            ceremonies = [find_ceremony(connection, commitment)]
        else:
            ceremonies = list(filter(roll.is_pending, list_ceremonies(connection, Filters())))
    witnesses = list(dict.fromkeys([*roll.current, *(one for ceremony in ceremonies for one in roll.of(ceremony))]))
    troubles: list[Trouble] = []
    if servers := [witness for witness in witnesses if witness.url]:
        from lottery.roles.organiser.witness_servers import ask_servers

        troubles = sorted(ask_servers(home, servers, roll.sizes, seconds), key=lambda trouble: trouble.witness.key)
    with home.database().reading() as connection:
        roll = Roll(home, connection)
        cosigned = tuple(witness for witness in witnesses if roll.sizes.get(witness.key, 0) >= size)
        missing = tuple(witness for witness in witnesses if witness not in cosigned)
        return Round(size, cosigned, missing, tuple(troubles), roll.standings(ceremonies))
