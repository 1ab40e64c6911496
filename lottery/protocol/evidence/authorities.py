"""Whether a true timestamp counts: it must come from a timestamping certificate under one that the user trusts."""

import hashlib
from collections.abc import Sequence
from datetime import UTC
from typing import Any

from asn1crypto import pem, x509
from OpenSSL import crypto

from lottery.errors import escaped, quoted
from lottery.protocol.evidence.timestamps import Token, hash_name, reading_asn1
from lottery.protocol.values.encoding import as_utf8
from lottery.protocol.values.text import FormatError

_UNREADABLE = "its certificates or its signed attributes are malformed."
_BROKEN_HASHES = {"md2", "md5", "sha1"}
# OpenSSL's ways of saying that the path does not end at this anchor.
_NO_PATH = {2, 18, 19, 20, 21}


def parse_roots(data: bytes) -> list[bytes]:
    """Return the DER of each certificate in a PEM file, or of the one in a DER file."""
    with reading_asn1("this is not a certificate in PEM or DER."):
        if data.startswith(b"\x30") and not pem.detect(data):
            roots = [x509.Certificate.load(data, strict=True).dump()]
        else:
            text = b"\n".join(line.strip() for line in as_utf8(data).splitlines())
            roots = [der for kind, _, der in pem.unarmor(text, multiple=True) if kind.endswith("CERTIFICATE")]
        if not [_load(root) for root in roots]:
            raise FormatError("this PEM file holds no certificate.")
        return roots


def authority_of(token: Token) -> str:
    """Name the signer and its issuer, as the token states them."""
    with reading_asn1(_UNREADABLE):
        return f"{_name(token.certificate.subject)}, certified by {_name(token.certificate.issuer)}"


def check_counts(token: Token, roots: Sequence[bytes]) -> None:
    """Raise `FormatError`, with the reason, unless the token counts for one who trusts the DER `roots`."""
    check_could_count(token)
    with reading_asn1(_UNREADABLE):
        trusted = [_load(root) for root in roots]
        others = [*(_load(certificate.dump()) for certificate in token.certificates), *trusted]
        # One anchor at a time: given two of the same name, the library would try only one.
        faults = []
        for anchor in trusted:
            try:
                return _check_path(token, anchor, others)
            except crypto.X509StoreContextError as error:
                if error.errors[0] not in _NO_PATH:
                    subject = _name(_reread(error.certificate).subject)
                    faults.append(f"the certificate of {subject} is refused ({escaped(str(error))}).")
            except FormatError as error:
                faults.append(str(error))
    raise FormatError(faults[0] if faults else f"it is from {authority_of(token)}, under no root that you gave.")


def check_could_count(token: Token) -> None:
    """Raise `FormatError` for the faults that no choice of root can mend."""
    with reading_asn1(_UNREADABLE):
        certificate = token.certificate
        if _values(token, "content_type", native=True) != ["tst_info"]:
            raise FormatError("its authority did not sign it as a timestamp.")
        identifiers = [*_values(token, "signing_certificate"), *_values(token, "signing_certificate_v2")]
        if not identifiers:
            raise FormatError("it does not name its signer's certificate: it has no ESSCertID.")
        if not all(_identifies(identifier["certs"][0], certificate) for identifier in identifiers):
            raise FormatError("its ESSCertID names another certificate than the one that signed it.")
        purposes, uses = certificate.extended_key_usage_value, certificate.key_usage_value
        is_marked = "extended_key_usage" in certificate.critical_extensions and "time_stamping" in purposes.native
        if not is_marked or (uses is not None and not uses.native & {"digital_signature", "non_repudiation"}):
            raise FormatError(f"the certificate of {_name(certificate.subject)} is not one for timestamping.")
        if not certificate.not_valid_before <= token.time.replace(microsecond=0) <= certificate.not_valid_after:
            raise FormatError(f"the certificate of {_name(certificate.subject)} was not valid at the time stamped.")


def _check_path(token: Token, anchor: crypto.X509, others: Sequence[crypto.X509]) -> None:
    store = crypto.X509Store()
    store.add_cert(anchor)
    # The anchor may be an issuing authority, which is what the EU's trusted lists name.
    store.set_flags(crypto.X509StoreFlags.PARTIAL_CHAIN)
    # A timestamp outlives its certificates, so they are judged as of the time that it states.
    store.set_time(token.time.astimezone(UTC))
    context = crypto.X509StoreContext(store, _load(token.certificate.dump()), others)
    path = [_reread(certificate) for certificate in context.get_verified_chain()]
    for certificate in path[:-1]:
        name, purposes = _name(certificate.subject), certificate.extended_key_usage_value
        if certificate.hash_algo in _BROKEN_HASHES:
            raise FormatError(f"the certificate of {name} is signed over {hash_name(certificate.hash_algo)}.")
        if purposes is not None and not {"time_stamping", "any_extended_key_usage"} & set(purposes.native):
            raise FormatError(f"the certificate of {name} is limited to other uses than timestamping.")


def _values(token: Token, attribute: str, *, native: bool = False) -> list[Any]:
    values = (value for item in token.attributes if item["type"].native == attribute for value in item["values"])
    return [value.native if native else value for value in values]


def _identifies(identifier: Any, certificate: Any) -> bool:
    # Version 1 has only SHA-1. That is safe here, where it picks out a certificate and vouches for nothing.
    algorithm = identifier["hash_algorithm"]["algorithm"].native if "hash_algorithm" in identifier else "sha1"
    if issued := identifier["issuer_serial"]:
        issuers = [name.chosen for name in issued["issuer"] if name.name == "directory_name"]
        if issued["serial_number"].native != certificate.serial_number or certificate.issuer not in issuers:
            return False
    return bool(identifier["cert_hash"].native == hashlib.new(algorithm, certificate.dump()).digest())


def _name(name: Any) -> str:
    return quoted(str(name.native.get("common_name") or name.human_friendly))


def _load(der: bytes) -> crypto.X509:
    return crypto.load_certificate(crypto.FILETYPE_ASN1, der)


def _reread(certificate: crypto.X509) -> Any:
    return x509.Certificate.load(crypto.dump_certificate(crypto.FILETYPE_ASN1, certificate))
