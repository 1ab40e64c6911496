"""List a log's ceremonies."""

from typing import get_args

from lottery.errors import LotteryError
from lottery.protocol.transcript.records import State
from lottery.roles.auditor.soundness import database_of
from lottery.store import queries
from lottery.store.home import HomeLike, as_home
from lottery.store.queries import Ceremony, Filters
from lottery.system.files import FilePath


def list_ceremonies(
    export: FilePath | None = None,
    *,
    event: str | None = None,
    state: State | None = None,
    title: str | None = None,
    unit: str | None = None,
    home: HomeLike = None,
) -> list[Ceremony]:
    """Return the ceremonies of an export, or else of the home's log, newest first."""
    if state not in (None, *get_args(State)):
        raise LotteryError(f"the state must be one of {', '.join(get_args(State))}.")
    database = as_home(home).database() if export is None else database_of(export)
    with database.reading() as connection:
        return queries.list_ceremonies(connection, Filters(event=event, state=state, title=title, unit=unit))
