"""Read where a PostgreSQL database is, in libpq's forms, and keep its password out of every message."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from urllib.parse import unquote

from lottery.errors import LotteryError

_HINT = "write postgresql://USER:PASSWORD@HOST/DATABASE?OPTION=VALUE, with an @ in the password as %40."
_SCHEME = re.compile(r"postgres(?:ql)?(?:\+\w+)?://")
_HOST = re.compile(r"(?:\[([^\]]+)\]|([^:\[\]]*))(?::([0-9]*))?")
_MISPLACED_PASSWORD = re.compile(r"(?i)(password|passwd|pwd)\s*[=:]")
# Plain words, or an IPv6 address. Anything else may be a name and a password, run together by a slip.
_PLAIN = re.compile(r"[\w.,/@+-]*|[0-9a-fA-F]*:[0-9a-fA-F]*:[0-9a-fA-F:]*")


@dataclass(frozen=True)
class Server:
    """libpq's connection parameters."""

    parameters: dict[str, str] = field(repr=False)

    @property
    def name(self) -> str:
        database, host = (self.parameters.get(key, "") for key in ("dbname", "host"))
        if service := not (database or host) and self.parameters.get("service"):
            return f"of the service {_shown(service)}"
        return f"{_shown(database) or '(the default)'} on {_shown(host) or 'this machine'}"

    def without_secrets(self, message: str) -> str:
        for key, value in self.parameters.items():
            if value and _is_secret(key):
                message = message.replace(value, "***")
        doubtful = (value for key, value in self.parameters.items() if not _is_secret(key) and key != "options")
        if not all(_PLAIN.fullmatch(value) for value in doubtful):
            # The server may have shortened or escaped the value, so it cannot be searched for.
            message = re.sub(r"\"[^\"]*\"|'[^']*'", '"***"', message)
        return message


def parse_server(text: str) -> Server:
    """Read a URL or `key=value` words. No refusal repeats any of the text."""
    scheme = _SCHEME.match(text)
    if not (scheme or re.match(r"\s*\w+\s*=", text)):
        raise LotteryError("the database URL is not one for PostgreSQL.", _HINT)
    try:
        from psycopg import ProgrammingError, conninfo, pq
    except ImportError:
        raise LotteryError(
            "PostgreSQL needs the driver psycopg.", 'in the project\'s folder, run: pip install ".[postgres]"'
        ) from None
    known = {option.keyword.decode() for option in pq.Conninfo.get_defaults()}
    try:
        if scheme:
            parameters = _from_url(text[scheme.end() :], known)
        else:
            parameters = {key: str(value) for key, value in conninfo.conninfo_to_dict(text).items()}
        # libpq would stop reading at a NUL, and connect somewhere else.
        if b"\0" in "".join([text, *parameters.values()]).encode():
            raise ValueError
    except (ValueError, ProgrammingError):
        raise LotteryError("the database URL cannot be read.", _HINT) from None
    if any(_MISPLACED_PASSWORD.search(value) for key, value in parameters.items() if not _is_secret(key)):
        raise LotteryError("the database URL has a password in the wrong place. Options start with ?.", _HINT)
    return Server(parameters)


def _from_url(text: str, known: Collection[str]) -> dict[str, str]:
    """libpq's own reader would take the rest of a password with a bare / for a host, and quote it in its errors."""
    # A ? in a password starts no query, and an @ in a query ends no password.
    first_option = re.search(rf"\?(?:{'|'.join(known)}|ssl)=", text)
    credentials, _, _ = text[: first_option.start() if first_option else None].rpartition("@")
    if "@" in credentials:
        raise ValueError
    place, _, query = text[len(credentials) :].removeprefix("@").partition("?")
    hosts, _, database = place.partition("/")
    user, _, password = credentials.partition(":")
    found = {"user": _decoded(user), "password": _decoded(password), "dbname": _decoded(database), **_addresses(hosts)}
    options = [pair.split("=", 1) for pair in query.split("&") if pair]
    for key, value in options:
        if (key, value) == ("ssl", "true"):
            key, value = "sslmode", "require"
        if key not in known:
            raise ValueError
        found[key] = _decoded(value.replace("+", " ") if key == "options" else value)
    # SQLAlchemy's way to list servers: ?host=a:5432&host=b:5432.
    listed = [_decoded(value) for key, value in options if key == "host"]
    if len(listed) > 1 or (listed and re.fullmatch(r"[\w.-]+:[0-9]+", listed[0])):
        found |= _addresses(",".join(listed))
    return {key: value for key, value in found.items() if value}


def _addresses(text: str) -> dict[str, str]:
    hosts, ports = [], []
    for address in text.split(","):
        if not (parts := _HOST.fullmatch(address)):
            raise ValueError
        hosts.append(_decoded(parts[1] or parts[2]))
        ports.append(parts[3] or "")
    return {"host": ",".join(hosts), **({"port": ",".join(ports)} if any(ports) else {})}


def _decoded(text: str) -> str:
    return unquote(text, errors="strict")


def _is_secret(key: str) -> bool:
    return "password" in key or "secret" in key or key.startswith("scram_")


def _shown(value: str) -> str:
    return value if _PLAIN.fullmatch(value) else "***"
