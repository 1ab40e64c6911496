"""Share seats by a public lottery that anyone can verify. docs/api.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from lottery.analysis.compare import compare
    from lottery.analysis.odds import odds
    from lottery.analysis.paradoxes import paradoxes
    from lottery.analysis.simulation.run import simulate
    from lottery.apportion.infeasible import Infeasible
    from lottery.apportion.problem import Problem, Unit
    from lottery.errors import CheckFailed, LotteryError
    from lottery.protocol.checks.verdict import Check, Verdict
    from lottery.protocol.kinds.ranking.build import make_ranking
    from lottery.protocol.kinds.seats.problem import make_problem
    from lottery.protocol.seeds.drand import QUICKNET
    from lottery.protocol.seeds.sources import Dice, Numbers, Secret, Text
    from lottery.protocol.transcript.document import Transcript
    from lottery.ranking.problem import Ranking
    from lottery.roles.auditor.audit import audit_log
    from lottery.roles.auditor.soundness import verify_log
    from lottery.roles.organiser.backup import export_log, import_log
    from lottery.roles.organiser.ceremony import cancel_ceremony, draw_ceremony, export_transcript, open_ceremony
    from lottery.roles.verifier.verify import verify
    from lottery.site.publish import publish
    from lottery.store.home import Home
    from lottery.system.documents import read_chain
    from lottery.tables import TableOptions, read_table

__all__ = [
    "QUICKNET", "Check", "CheckFailed", "Dice", "Home", "Infeasible", "LotteryError", "Numbers", "Problem",
    "Ranking", "Secret",
    "TableOptions", "Text", "Transcript", "Unit", "Verdict", "audit_log", "cancel_ceremony", "compare",
    "draw_ceremony", "export_log", "export_transcript", "import_log", "make_problem",
    "make_ranking", "odds", "open_ceremony",
    "paradoxes", "publish", "read_chain", "read_table", "simulate", "verify", "verify_log",
]  # fmt: skip

# A name's module is loaded on first use, so that verifying loads neither the database libraries nor numpy.
_MODULES = {
    "roles.auditor.audit": ("audit_log",),
    "analysis.compare": ("compare",),
    "analysis.odds": ("odds",),
    "analysis.paradoxes": ("paradoxes",),
    "analysis.simulation.run": ("simulate",),
    "apportion.infeasible": ("Infeasible",),
    "apportion.problem": ("Problem", "Unit"),
    "roles.organiser.ceremony": ("cancel_ceremony", "draw_ceremony", "export_transcript", "open_ceremony"),
    "errors": ("CheckFailed", "LotteryError"),
    "store.home": ("Home",),
    "roles.auditor.soundness": ("verify_log",),
    "roles.organiser.backup": ("export_log", "import_log"),
    "protocol.seeds.drand": ("QUICKNET",),
    "protocol.kinds.ranking.build": ("make_ranking",),
    "ranking.problem": ("Ranking",),
    "protocol.kinds.seats.problem": ("make_problem",),
    "protocol.seeds.sources": ("Dice", "Numbers", "Secret", "Text"),
    "protocol.transcript.document": ("Transcript",),
    "protocol.checks.verdict": ("Check", "Verdict"),
    "site.publish": ("publish",),
    "tables": ("TableOptions", "read_table"),
    "roles.verifier.verify": ("verify",),
    "system.documents": ("read_chain",),
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"lottery.{module}"), name)
    raise AttributeError(f"module 'lottery' has no attribute {name!r}")
