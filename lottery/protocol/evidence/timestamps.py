"""RFC 3161 timestamps whose imprint is the commitment (section 8)."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

import rfc3161_client
from asn1crypto import parser, tsp
from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa

from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.encoding import as_utf8, canonical
from lottery.protocol.values.text import FormatError
from lottery.protocol.values.times import seconds_from

_HASHES = {"sha256": hashes.SHA256(), "sha384": hashes.SHA384(), "sha512": hashes.SHA512()}


def timestamp_request(opening: Opening) -> bytes:
    """Return a DER request. A nonce would add nothing: any earlier token for this commitment is as good."""
    builder = rfc3161_client.TimestampRequestBuilder().data(canonical(opening))
    builder = builder.hash_algorithm(rfc3161_client.HashAlgorithm.SHA256).nonce(nonce=False)
    return builder.cert_request(cert_request=True).build().as_bytes()


def check_timestamp(response: bytes, commitment: str) -> int:
    """Check all that a token can show alone. Return the second by which it says the commitment existed."""
    with _reading():
        parsed = tsp.TimeStampResp.load(response, strict=True)
        # A refusal has no token, which the library's schema does not allow for.
        if tsp.PKIStatusInfo.load(parsed.contents)["status"].native != "granted":
            raise FormatError("the authority did not grant the timestamp.")
        signed = parsed["time_stamp_token"]["content"]
        content = signed["encap_content_info"]["content"]
        _check_signature(signed, bytes(content))
        info = tsp.TSTInfo.load(bytes(content), strict=True)
        imprint = info["message_imprint"]
        algorithm, stamped = imprint["hash_algorithm"]["algorithm"].native, imprint["hashed_message"].native
        if (algorithm, stamped.hex()) != ("sha256", commitment):
            raise FormatError("the timestamp is for something other than this commitment.")
        accuracy = info["accuracy"].native or {}
        seconds, millis, micros = (abs(accuracy.get(unit) or 0) for unit in ("seconds", "millis", "micros"))
        slack = timedelta(seconds=seconds, milliseconds=millis, microseconds=micros)
        return seconds_from((info["gen_time"].native + slack).replace(microsecond=0))


def chains_to(response: bytes, commitment: str, roots: Sequence[bytes]) -> bool:
    """Say whether a timestamping certificate under one of the DER `roots` signed the token."""
    trusted = [x509.load_der_x509_certificate(root) for root in roots]
    anchors = [certificate for certificate in trusted if certificate.issuer == certificate.subject]
    between = [certificate for certificate in trusted if certificate not in anchors]
    # One root at a time: given two of the same name, the library would pick one at random.
    for anchor in anchors:
        with suppress(FormatError), _reading():
            parsed = rfc3161_client.decode_timestamp_response(_with_sorted_certificates(response))
            verifier = rfc3161_client.VerifierBuilder(roots=[anchor], intermediates=between).build()
            return verifier.verify(parsed, bytes.fromhex(commitment))
    return False


def parse_roots(data: bytes) -> list[bytes]:
    """Return the DER of each certificate in a PEM file."""
    try:
        certificates = x509.load_pem_x509_certificates(as_utf8(data))
    except (ValueError, x509.InvalidVersion):
        raise FormatError("this is not a PEM file of certificates.") from None
    return [certificate.public_bytes(serialization.Encoding.DER) for certificate in certificates]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except FormatError:
        raise
    except Exception as error:
        # The ASN.1 libraries parse lazily, and report damage through almost any built-in exception.
        raise FormatError("the timestamp is not a well-formed RFC 3161 response.") from error


def _check_signature(signed: Any, content: bytes) -> None:
    """The client library checks a signature only along with trust, and so cannot tell false from untrusted."""
    (signer,) = signed["signer_infos"]
    wanted = signer["sid"].chosen
    carried = (choice.chosen for choice in signed["certificates"] or ())
    identity = wanted["issuer"], wanted["serial_number"].native
    matching = {one.dump(): one for one in carried if (one.issuer, one.serial_number) == identity}
    # With two under one identity, one could vouch for timestamping while the other signs.
    if len(matching) != 1:
        raise FormatError("the timestamp does not carry its authority's certificate, or carries rival ones.")
    (certificate,) = matching.values()
    algorithm = _HASHES.get(signer["digest_algorithm"]["algorithm"].native)
    if algorithm is None:
        raise FormatError("the timestamp is signed over a hash other than SHA-256, SHA-384 or SHA-512.")
    attributes = signer["signed_attrs"]
    digests = [item["values"][0].native for item in attributes if item["type"].native == "message_digest"]
    # The attributes are signed under the SET tag, not under the one that they are stored with.
    message = b"\x31" + attributes.dump()[1:]
    intact = digests == [hashlib.new(algorithm.name, content).digest()]
    if not intact or not _verifies(certificate.public_key.dump(), signer, message, algorithm):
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


def _with_sorted_certificates(response: bytes) -> bytes:
    """DER wants a set in order, and the client library insists. Authorities send theirs in chain order."""
    certificates = tsp.TimeStampResp.load(response)["time_stamp_token"]["content"]["certificates"].contents
    members, rest = [], certificates
    while rest:
        length = parser.peek(rest)
        members.append(rest[:length])
        rest = rest[length:]
    return response.replace(certificates, b"".join(sorted(members)), 1)
