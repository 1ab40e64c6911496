"""What the organiser should know before committing: each way in which a proposal will prove less than they hope."""

from collections.abc import Iterator
from math import prod

from lottery.protocol.checks.seed_origin import LEAST_OUTCOMES
from lottery.protocol.checks.witnessing import WitnessSet
from lottery.protocol.seeds.sources import Drand, Text
from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.times import to_seconds
from lottery.roles.organiser.ceremony import Proposal
from lottery.roles.organiser.notices import changed_witnesses, stale_notice
from lottery.store.home import Home
from lottery.store.queries import Ceremony, Filters, list_ceremonies, openings_of
from lottery.store.transcripts import first_sightings

SAFE_SEED_BITS = 64


def warnings_for(proposal: Proposal, home: Home, seconds: int, *, made_up: bool = False) -> list[str]:
    plan = proposal.opening(seconds, "")
    repeats = _about_no_event(plan, home) if made_up or not proposal.event else ()
    return [*_about_seed(plan), *repeats, *(_about_event(plan, home) if proposal.event else ())]


def _about_seed(plan: Opening) -> Iterator[str]:
    sources = plan.sources
    if (bits := sum(source.bits() for source in sources)) < SAFE_SEED_BITS:
        unknown = ", not counting text, whose strength is unknown" * any(isinstance(s, Text) for s in sources)
        unproven = " Check 9 cannot pass." * (prod(source.outcomes() for source in sources) < LEAST_OUTCOMES)
        yield (
            f"the seed has about {bits} bits{unknown}. With under {SAFE_SEED_BITS} bits, someone could try every "
            f"seed in advance.{unproven} Add a source, such as --dice 20 or --drand."
        )
    elif not any(isinstance(s, Drand) for s in sources) and prod(s.outcomes() for s in sources) < LEAST_OUTCOMES:
        yield "secrets alone convince only their holders. Add --drand or --dice 20 to convince the public."


def _about_no_event(plan: Opening, home: Home) -> Iterator[str]:
    with home.database().reading() as connection:
        earlier = list_ceremonies(connection, Filters(inputs=plan.inputs), limit=5)
    if earlier:
        ids = ", ".join(f"{ceremony.id} ({ceremony.state})" for ceremony in earlier)
        yield f"these inputs were opened before, as {ids}. Every verifier with the log will see that."


def _about_event(plan: Opening, home: Home) -> Iterator[str]:
    event = plan.event_name or ""
    if not plan.witness_keys:
        yield (
            "this home has no witnesses, so the notice alone cannot prove checks 8 and 10. "
            "Add some first, with `lottery witness add`."
        )
    elif plan.draw_at == plan.time:
        yield (
            "the time of the draw is now, so no cosignature can come before it, and checks 8 and 10 cannot pass on the "
            "notice. Leave the witnesses time, with --draw-at."
        )
    if stale := stale_notice(home, event, plan.witness_keys):
        yield stale
    with home.database().reading() as connection:
        cancelled = openings_of(connection, event)
    for earlier in cancelled:
        old = earlier.opening.record
        if old.witness_keys != plan.witness_keys:
            yield changed_witnesses(
                f"{earlier.id} was opened with the notice {old.notice}", old.witness_keys, plan.witness_keys
            )
        if uncleared := _uncleared(earlier, plan, home):
            yield uncleared


def _uncleared(earlier: Ceremony, plan: Opening, home: Home) -> str | None:
    old = earlier.opening.record
    deadline = min(old.draw_at, plan.draw_at)
    witnesses = WitnessSet.of([parse_key(key, WITNESS) for key in plan.witness_keys], old.signer)
    with home.database().reading() as connection:
        times = first_sightings(connection, earlier.closing_index or 0)
    if witnesses and len(witnesses.who_saw(times, to_seconds(deadline))) >= witnesses.majority:
        return None
    if witnesses and plan.time < deadline:
        return (
            f"this event was opened before, as {earlier.id}. Check 10 can pass only if a majority of the witnesses "
            f"cosign its cancel before {deadline}. A cosignature of this opening covers it."
        )
    return (
        f"this event was opened before, as {earlier.id}, and no majority of witnesses saw its cancel in time. "
        "Check 10 can never pass for this event, and an audit will point it out."
    )
