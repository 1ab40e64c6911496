"""Share seats or give out places by a public lottery that anyone can verify. docs/api.md describes these names."""

from importlib import import_module
from types import FunctionType
from typing import TYPE_CHECKING

from lottery.wrong_types import naming_wrong_types

__version__ = "0.1.0"

if TYPE_CHECKING:
    from lottery.analysis.compare import Comparison, compare
    from lottery.analysis.odds import Odds, odds
    from lottery.analysis.paradoxes import Paradoxes, paradoxes
    from lottery.analysis.places.odds import RankingOdds, ranking_odds
    from lottery.analysis.simulation.findings import Simulation
    from lottery.analysis.simulation.run import simulate
    from lottery.apportion.infeasible import Infeasible
    from lottery.apportion.problem import Problem, Unit
    from lottery.errors import CheckFailed, LotteryError
    from lottery.protocol.checks.verdict import Check, Verdict
    from lottery.protocol.kinds.ranking.build import make_ranking
    from lottery.protocol.kinds.ranking.draw import RankingResult
    from lottery.protocol.kinds.seats.draw import Result
    from lottery.protocol.kinds.seats.problem import make_problem
    from lottery.protocol.seeds.drand import QUICKNET, Chain
    from lottery.protocol.seeds.sources import Dice, Numbers, Secret, Text
    from lottery.protocol.transcript.document import Transcript
    from lottery.ranking.problem import Ranking
    from lottery.ranking.withdrawals import Offers
    from lottery.roles.auditor.audit import AuditReport, audit_log, audit_report
    from lottery.roles.auditor.findings import Finding
    from lottery.roles.auditor.listing import list_ceremonies
    from lottery.roles.auditor.soundness import LogReport, verify_log
    from lottery.roles.organiser.backup import export_log, import_log
    from lottery.roles.organiser.ceremony import cancel_ceremony, draw_ceremony, export_transcript, open_ceremony
    from lottery.roles.organiser.notices import Notice, make_notice
    from lottery.roles.organiser.private import make_receipts, open_private
    from lottery.roles.organiser.rounds import Round, sync_witnesses
    from lottery.roles.organiser.witnesses import Witness, add_witness, list_witnesses, remove_witness
    from lottery.roles.verifier.entries import Found, lookup, next_offers
    from lottery.roles.verifier.verify import verify
    from lottery.site.publish import publish
    from lottery.store.home import Home
    from lottery.store.queries import Ceremony
    from lottery.system.documents import read_chain
    from lottery.system.receipts import Receipts, read_receipts
    from lottery.tables import TableOptions, read_table
    from lottery.tables.entrants import EntrantList, read_list
    from lottery.tables.reader import Table

__all__ = [
    "QUICKNET", "AuditReport", "Ceremony", "Chain", "Check", "CheckFailed", "Comparison", "Dice", "EntrantList",
    "Finding", "Found", "Home", "Infeasible", "LogReport", "LotteryError", "Notice", "Numbers", "Odds", "Offers",
    "Paradoxes", "Problem", "Ranking", "RankingOdds", "RankingResult", "Receipts", "Result", "Round", "Secret",
    "Simulation", "Table", "TableOptions", "Text", "Transcript", "Unit", "Verdict", "Witness", "add_witness",
    "audit_log", "audit_report", "cancel_ceremony", "compare", "draw_ceremony", "export_log", "export_transcript",
    "import_log", "list_ceremonies", "list_witnesses", "lookup", "make_notice", "make_problem", "make_ranking",
    "make_receipts", "next_offers", "odds", "open_ceremony", "open_private", "paradoxes", "publish", "ranking_odds",
    "read_chain", "read_list", "read_receipts", "read_table", "remove_witness", "simulate", "sync_witnesses", "verify",
    "verify_log",
]  # fmt: skip

# A name's module is loaded on first use, so that verifying loads neither the database libraries nor numpy.
_MODULES = {
    "analysis.compare": ("Comparison", "compare"),
    "analysis.odds": ("Odds", "odds"),
    "analysis.paradoxes": ("Paradoxes", "paradoxes"),
    "analysis.places.odds": ("RankingOdds", "ranking_odds"),
    "analysis.simulation.findings": ("Simulation",),
    "analysis.simulation.run": ("simulate",),
    "apportion.infeasible": ("Infeasible",),
    "apportion.problem": ("Problem", "Unit"),
    "errors": ("CheckFailed", "LotteryError"),
    "protocol.checks.verdict": ("Check", "Verdict"),
    "protocol.kinds.ranking.build": ("make_ranking",),
    "protocol.kinds.ranking.draw": ("RankingResult",),
    "protocol.kinds.seats.draw": ("Result",),
    "protocol.kinds.seats.problem": ("make_problem",),
    "protocol.seeds.drand": ("Chain", "QUICKNET"),
    "protocol.seeds.sources": ("Dice", "Numbers", "Secret", "Text"),
    "protocol.transcript.document": ("Transcript",),
    "ranking.problem": ("Ranking",),
    "ranking.withdrawals": ("Offers",),
    "roles.auditor.audit": ("AuditReport", "audit_log", "audit_report"),
    "roles.auditor.findings": ("Finding",),
    "roles.auditor.listing": ("list_ceremonies",),
    "roles.auditor.soundness": ("LogReport", "verify_log"),
    "roles.organiser.backup": ("export_log", "import_log"),
    "roles.organiser.ceremony": ("cancel_ceremony", "draw_ceremony", "export_transcript", "open_ceremony"),
    "roles.organiser.notices": ("Notice", "make_notice"),
    "roles.organiser.private": ("make_receipts", "open_private"),
    "roles.organiser.rounds": ("Round", "sync_witnesses"),
    "roles.organiser.witnesses": ("Witness", "add_witness", "list_witnesses", "remove_witness"),
    "roles.verifier.entries": ("Found", "lookup", "next_offers"),
    "roles.verifier.verify": ("verify",),
    "site.publish": ("publish",),
    "store.home": ("Home",),
    "store.queries": ("Ceremony",),
    "system.documents": ("read_chain",),
    "system.receipts": ("Receipts", "read_receipts"),
    "tables": ("TableOptions", "read_table"),
    "tables.entrants": ("EntrantList", "read_list"),
    "tables.reader": ("Table",),
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            found = getattr(import_module(f"lottery.{module}"), name)
            if isinstance(found, FunctionType):
                found = naming_wrong_types(found)
                found.__module__ = __name__  # Where pickle will look for it.
            return globals().setdefault(name, found)
    raise AttributeError(f"module 'lottery' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
