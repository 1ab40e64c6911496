"""The only code that opens a socket: HTTP exchanges, bounded in time and size."""

import http.client
import queue
import ssl
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar
from urllib.parse import urlsplit

import truststore

from lottery.errors import LotteryError, escaped, quoted

_MAX_ANSWER_BYTES = 64 * 1024
_MAX_URL_LENGTH = 2_000

Tag = TypeVar("Tag")


class Unanswered(LotteryError):
    """No server gave a usable answer."""


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes


def check_url(url: str, *, is_prefix: bool = False) -> None:
    """Refuse an address that could not be asked. A prefix is one that a path will be added to."""
    if not isinstance(url, str):
        raise LotteryError(f"an address is text, not {type(url).__name__}.")
    if fault := _url_fault(url, is_prefix):
        # Whatever comes before an @ may be a password.
        raise LotteryError(f"{quoted(url.rpartition('@')[2])} {fault}.")


def _url_fault(url: str, is_prefix: bool) -> str | None:
    if len(url) > _MAX_URL_LENGTH:
        return f"is longer than an address's limit of {_MAX_URL_LENGTH:,} characters"
    if stray := next((char for char in url if char.isspace() or not char.isprintable()), None):
        return f"holds {'a space' if stray == ' ' else f'the character U+{ord(stray):04X}'}, which no address can"
    try:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.username is not None:
            return "is not an http or https address without a user name"
        parts.hostname.encode("idna")
        if parts.port == 0:
            return "has the port 0, which no server can"
    except ValueError:
        return "is not an http or https address with a usable host and port"
    if not (parts.path + parts.query).isascii():
        return "has letters beyond ASCII after its host, where they must be percent-encoded"
    if is_prefix and ("?" in url or "#" in url):
        return "has a ? or a #, so no path can be added to it"
    return None


class Exchanges(Generic[Tag]):
    """Requests that run at once, under one deadline. More may be sent while the replies are read."""

    def __init__(self, seconds: float) -> None:
        self._seconds, self._deadline = seconds, time.monotonic() + seconds
        self._waiting: list[Tag] = []
        self._replies: queue.Queue[tuple[Tag, Reply | Unanswered]] = queue.Queue()

    def send(self, tag: Tag, url: str, body: bytes | None = None, content_type: str = "text/plain") -> None:
        headers = {"User-Agent": "lottery"} | ({} if body is None else {"Content-Type": content_type})
        request = urllib.request.Request(url, body, headers)
        self._waiting.append(tag)
        # A socket's timeout starts again with every byte, and does not cover the name look-up; a thread's does.
        threading.Thread(target=lambda: self._replies.put((tag, _ask(request, 2 * self._seconds))), daemon=True).start()

    def __iter__(self) -> Iterator[tuple[Tag, Reply | Unanswered]]:
        while self._waiting:
            try:
                tag, reply = self._replies.get(timeout=max(0, self._deadline - time.monotonic()))
            except queue.Empty:
                break
            self._waiting.remove(tag)
            yield tag, reply
        for tag in self._waiting:
            yield tag, Unanswered(f"it did not answer within {self._seconds:g} seconds.")


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A server may not send us to an address that the user did not name."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def _ask(request: urllib.request.Request, seconds: float) -> Reply | Unanswered:
    try:
        # Python's own roots are missing from some installs on Windows and macOS.
        tls = urllib.request.HTTPSHandler(context=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
        try:
            response = urllib.request.build_opener(_NoRedirects, tls).open(request, timeout=seconds)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            reply = Reply(response.status, response.read(_MAX_ANSWER_BYTES + 1))
    except (OSError, ValueError, http.client.HTTPException) as error:
        return Unanswered(_why_unreached(error.reason if isinstance(error, urllib.error.URLError) else error))
    too_long = reply.status == http.HTTPStatus.OK and len(reply.body) > _MAX_ANSWER_BYTES
    return Unanswered("its answer is too long.") if too_long else reply


def _why_unreached(cause: object) -> str:
    if isinstance(cause, ssl.SSLCertVerificationError):
        why = escaped(str(getattr(cause, "verify_message", None) or cause)[:200].rstrip("."))
        return (
            f"its TLS certificate was refused ({why}). Check the address and this machine's clock; if a proxy here "
            "inspects traffic, its root belongs in the system's certificate store."
        )
    return f"it could not be reached ({escaped(str(cause)[:200])})."
