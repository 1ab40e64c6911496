"""RFC 3161 timestamps whose imprint is the commitment (section 8): all that a token shows by itself.

A token that is true here must stay true, or a published transcript would turn invalid. So a new demand on tokens
belongs in authorities.py, where it only decides whether one counts.
"""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from asn1crypto import parser, tsp, x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from msgspec import Struct

from lottery.errors import quoted
from lottery.protocol.values.text import FormatError
from lottery.protocol.values.times import seconds_from

_HASHES = {"sha256": hashes.SHA256(), "sha384": hashes.SHA384(), "sha512": hashes.SHA512()}
_OBJECT_IDENTIFIER = b"\x06"
_SEQUENCE = 16


class Token(Struct, frozen=True):
    """A token whose signature matches its `certificate`. The last three fields are asn1crypto's values."""

    imprint_hash: str
    imprint: bytes
    time: datetime
    seconds: int  # The time plus its stated accuracy.
    certificate: Any
    certificates: list[Any]
    attributes: Any


def timestamp_request(commitment: str) -> bytes:
    """Return a DER request. A nonce would add nothing: any earlier token for this commitment is as good."""
    imprint = {"hash_algorithm": {"algorithm": "sha256"}, "hashed_message": bytes.fromhex(commitment)}
    return bytes(tsp.TimeStampReq({"version": "v1", "message_imprint": imprint, "cert_req": True}).dump())


def check_timestamp(response: bytes, commitment: str) -> Token:
    """Raise `FormatError` unless this is a true token for the commitment."""
    token = read_token(response)
    if token.imprint_hash != "sha256":
        raise FormatError(f"the timestamp is of a {hash_name(token.imprint_hash)} hash, so not of this commitment.")
    if token.imprint.hex() != commitment:
        raise FormatError("the timestamp is for something other than this commitment.")
    return token


def read_token(response: bytes) -> Token:
    with reading_asn1("the timestamp is not a well-formed RFC 3161 response."):
        parsed = tsp.TimeStampResp.load(as_response(response), strict=True)
        # A refusal has no token, which the library's schema does not allow for.
        _check_granted(tsp.PKIStatusInfo.load(parsed.contents))
        signed = parsed["time_stamp_token"]["content"]
        content = bytes(signed["encap_content_info"]["content"])
        (signer,) = signed["signer_infos"]
        certificates = list(_certificates_in(signed["certificates"].contents))
        certificate = _certificate_of(signer, certificates)
        _check_signature(signer, certificate, content)
        info = tsp.TSTInfo.load(content, strict=True)
        imprint, time = info["message_imprint"], info["gen_time"].native
        accuracy = info["accuracy"].native or {}
        seconds, millis, micros = (abs(accuracy.get(unit) or 0) for unit in ("seconds", "millis", "micros"))
        slack = timedelta(seconds=seconds, milliseconds=millis, microseconds=micros)
        return Token(
            imprint["hash_algorithm"]["algorithm"].native,
            imprint["hashed_message"].native,
            time,
            seconds_from((time + slack).replace(microsecond=0)),
            certificate,
            certificates,
            signer["signed_attrs"],
        )


def as_response(data: bytes) -> bytes:
    """Put a bare token, which starts with its content type, into the response that it came from."""
    with reading_asn1("the timestamp is not a well-formed RFC 3161 response."):
        *_, contents, _ = parser.parse(data)
        if not contents.startswith(_OBJECT_IDENTIFIER):
            return data
        return bytes(parser.emit(0, 1, _SEQUENCE, tsp.PKIStatusInfo({"status": "granted"}).dump() + data))


def hash_name(algorithm: str) -> str:
    return algorithm[:40].upper().replace("SHA", "SHA-")


@contextmanager
def reading_asn1(fault: str) -> Iterator[None]:
    try:
        yield
    except FormatError:
        raise
    except Exception as error:
        # The library parses lazily, and reports damage through almost any built-in exception.
        raise FormatError(fault) from error


def _check_granted(status: Any) -> None:
    if status["status"].native not in ("granted", "granted_with_mods"):
        words = [*(status["status_string"].native or ()), *sorted(map(str, status["fail_info"].native or ()))]
        why = f": {quoted('; '.join(words), 200)}" if words else ""
        raise FormatError(f"the authority did not grant the timestamp{why}.")


def _certificates_in(members: bytes) -> Iterator[Any]:
    """Microsoft sends an attribute certificate among them, under the wrong tag. Such members are left unread."""
    while members:
        length = parser.peek(members)
        if members.startswith(b"\x30"):
            yield x509.Certificate.load(members[:length])
        members = members[length:]


def _certificate_of(signer: Any, certificates: list[Any]) -> Any:
    wanted = signer["sid"].chosen
    if signer["sid"].name == "subject_key_identifier":
        named = (one for one in certificates if one.key_identifier == wanted.native)
    else:
        identity = wanted["issuer"], wanted["serial_number"].native
        named = (one for one in certificates if (one.issuer, one.serial_number) == identity)
    matching = {one.dump(): one for one in named}
    # With two under one identity, one could vouch for timestamping while the other signs.
    if len(matching) != 1:
        raise FormatError("the timestamp does not carry its authority's certificate, or carries rival ones.")
    return next(iter(matching.values()))


def _check_signature(signer: Any, certificate: Any, content: bytes) -> None:
    name = signer["digest_algorithm"]["algorithm"].native
    if name not in _HASHES:
        raise FormatError(f"the timestamp is signed over {hash_name(name)}, not SHA-256, SHA-384 or SHA-512.")
    attributes = signer["signed_attrs"]
    digests = [item["values"][0].native for item in attributes if item["type"].native == "message_digest"]
    # The attributes are signed under the SET tag, not under the one that they are stored with.
    message = b"\x31" + attributes.dump()[1:]
    intact = digests == [hashlib.new(name, content).digest()]
    if not intact or not _verifies(certificate.public_key.dump(), signer, message, _HASHES[name]):
        raise FormatError("the timestamp's signature does not match its certificate.")


def _verifies(public_key: bytes, signer: Any, message: bytes, algorithm: hashes.HashAlgorithm) -> bool:
    signature = signer["signature"].native
    try:
        key = serialization.load_der_public_key(public_key)
        if isinstance(key, ec.EllipticCurvePublicKey):
            key.verify(signature, message, ec.ECDSA(algorithm))
        elif not isinstance(key, rsa.RSAPublicKey):
            raise FormatError("the timestamp is signed with neither RSA nor ECDSA.")
        elif signer["signature_algorithm"].signature_algo == "rsassa_pss":
            key.verify(signature, message, padding.PSS(padding.MGF1(algorithm), padding.PSS.AUTO), algorithm)
        else:
            key.verify(signature, message, padding.PKCS1v15(), algorithm)
    except (InvalidSignature, UnsupportedAlgorithm):
        return False
    return True
