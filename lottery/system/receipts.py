"""The receipts of a private list, as a CSV for a mail merge."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote, urlsplit

from lottery.errors import LotteryError, quoted
from lottery.protocol.kinds.ranking.codes import code_of, tidy_salt
from lottery.protocol.kinds.ranking.roster import tidy_name
from lottery.protocol.values.encoding import as_utf8
from lottery.protocol.values.limits import MAX_ENTRANTS, MAX_FILE_BYTES
from lottery.protocol.values.text import FormatError
from lottery.system.csvfile import as_written, to_csv
from lottery.system.documents import naming
from lottery.system.files import FilePath, read_file

HEADINGS = "name", "salt", "code", "event", "link"
SaltsLike = Mapping[str, str] | FilePath


@dataclass(frozen=True, repr=False)
class Receipts:
    """Each entrant's `salts` and `codes`, by name, in the list's order."""

    event: str
    salts: Mapping[str, str]
    codes: Mapping[str, str]

    def __repr__(self) -> str:
        return f"<Receipts for {self.event}: {len(self.salts):,}>"

    def to_csv(self, site: str | None = None, columns: Mapping[str, Sequence[str]] | None = None) -> bytes:
        """With a `site`, each receipt has a link. `columns`, such as addresses, run parallel to the names."""
        others = dict(columns or {})
        if site is not None:
            page = f"{tidy_site(site)}/index.html"
            # A browser never sends the part after the #, so the site's server learns no name and no salt.
            links = [f"{page}#event={self.event}&name={quote(n, safe='')}&salt={s}" for n, s in self.salts.items()]
            others = {"link": links, **others}
        events = [self.event] * len(self.salts)
        rows = zip(self.salts, self.salts.values(), self.codes.values(), events, *others.values(), strict=True)
        return to_csv([*HEADINGS[:4], *others], rows)


def tidy_site(typed: str) -> str:
    site = typed.strip().removesuffix("/index.html").rstrip("/")
    try:
        parts = urlsplit(site)
        usable = parts.scheme in ("http", "https") and bool(parts.hostname) and "@" not in parts.netloc
    except ValueError:
        usable = False
    if not usable or not site.isprintable() or set(site) & set(' ?#"<>'):
        raise LotteryError(
            f"the site {quoted(typed)} is not the address of a folder on the web.",
            "write it as https://example.org/draws, with no ?, # or space.",
        )
    return site


def as_salts(given: SaltsLike) -> dict[str, str]:
    if isinstance(given, Mapping):
        return {tidy_name(name): tidy_salt(salt) for name, salt in given.items()}
    return read_receipts(given)


def read_receipts(path: FilePath) -> dict[str, str]:
    """Return each name's salt."""
    with naming(path):
        return parse_receipts(read_file(path, MAX_FILE_BYTES))


def parse_receipts(data: bytes) -> dict[str, str]:
    try:
        text = as_utf8(data).decode()
    except UnicodeError:
        raise FormatError("the receipts are not UTF-8 text.", "save them as CSV UTF-8.") from None
    # A spreadsheet may have saved the file again, with its own country's separator.
    delimiter = max(",;\t", key=text[:4096].partition("\n")[0].count)
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    salts: dict[str, str] = {}
    try:
        header = [heading.strip().lower() for heading in next(rows, [])]
        if header.count("name") != 1 or header.count("salt") != 1:
            raise FormatError("a file of receipts has one column headed name, and one headed salt.")
        for row in filter(any, rows):
            name, salt = _receipt(dict(zip(header, row, strict=False)))
            if name in salts:
                raise FormatError(f"{quoted(name)} has two receipts.")
            salts[name] = salt
            if len(salts) > MAX_ENTRANTS:
                raise FormatError(f"there are more receipts than the limit of {MAX_ENTRANTS:,}.")
    except csv.Error as error:
        raise FormatError(f"line {rows.line_num:,}: this is not CSV: {error}.") from None
    except FormatError as error:
        raise FormatError(f"line {max(rows.line_num, 1):,}: {error}", error.hint) from None
    if not salts:
        raise FormatError("the file holds no receipt.")
    return salts


def _receipt(row: Mapping[str, str]) -> tuple[str, str]:
    salt, names = tidy_salt(row.get("salt", "")), [tidy_name(name) for name in as_written(row.get("name", ""))]
    # An apostrophe may be the name's own, or a guard against formulas. The code says which.
    fitting = (name for name in names if code_of(row.get("event", ""), name, salt) == row.get("code"))
    return next(fitting, names[0]) if len(names) > 1 else names[0], salt
