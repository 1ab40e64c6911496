"""The audit as one page, to print or hand in. It needs no other file."""

from importlib.resources import files

from lottery import __version__
from lottery.roles.auditor.audit import AuditReport
from lottery.roles.auditor.findings import Finding
from lottery.roles.auditor.survey import Audited
from lottery.site.templating import templates


def audit_page(report: AuditReport) -> bytes:
    style = (files("lottery.site") / "base.css").read_text(encoding="utf-8")
    by_id = {one.id: one for one in report.ceremonies}

    def in_order(found: Finding) -> list[Audited]:
        return sorted((by_id[id_] for id_ in found.ceremonies), key=lambda one: one.opening_index)

    page = templates().get_template("audit.html")
    return page.render(report=report, in_order=in_order, style=style, version=__version__).encode()
