"""Timestamp tokens put together field by field, for the shapes and faults that `openssl ts` will not produce."""

import hashlib
from datetime import UTC, datetime, timedelta

from asn1crypto import cms, pem, tsp
from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID

DAY = timedelta(days=1)
ISSUES = (x509.BasicConstraints(True, None), True)
STAMPS = (x509.ExtendedKeyUsage([ExtendedKeyUsageOID.TIME_STAMPING]), True)
SERVES = (x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), False)


class Holder:
    """A key, and its certificate from `issuer` or from itself."""

    def __init__(self, name, issuer, *extensions, until=DAY, digest="sha256"):
        self.key, self.name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string(f"CN={name}")
        issuer, now, public = issuer or self, datetime.now(UTC), self.key.public_key()
        builder = x509.CertificateBuilder(
            issuer.name, self.name, public, x509.random_serial_number(), now - 9 * DAY, now + until
        )
        for extension in (*extensions, (x509.SubjectKeyIdentifier.from_public_key(public), False)):
            builder = builder.add_extension(*extension)
        der = builder.sign(issuer.key, hashes.SHA256()).public_bytes(serialization.Encoding.DER)
        # Signed afresh, as the library will not sign a certificate over SHA-1.
        body, algorithm = asn1.Certificate.load(der)["tbs_certificate"], {"algorithm": f"{digest}_ecdsa"}
        body["signature"] = algorithm
        signature = issuer.sign(body.dump(force=True), digest)
        parts = {"tbs_certificate": body, "signature_algorithm": algorithm, "signature_value": signature}
        self.der = asn1.Certificate(parts).dump()
        self.certificate, self.pem = asn1.Certificate.load(self.der), pem.armor("CERTIFICATE", self.der)

    def sign(self, message, digest):
        return self.key.sign(message, ec.ECDSA(getattr(hashes, digest.upper())()))

    def ess(self, version=2, **more):
        digest = hashlib.new("sha256" if version == 2 else "sha1", self.der).digest()
        kind = "signing_certificate_v2" if version == 2 else "signing_certificate"
        return {"type": kind, "values": [{"certs": [{"cert_hash": digest, **more}]}]}


def response(
    commitment,
    signer,
    chain=(),
    *,
    ess=None,
    by_key_id=False,
    status="granted",
    digest="sha256",
    ago=0 * DAY,
    content_type="tst_info",
):
    imprint = {"hash_algorithm": {"algorithm": "sha256"}, "hashed_message": bytes.fromhex(commitment)}
    time = datetime.now(UTC) - ago
    info = tsp.TSTInfo(
        {"version": "v1", "policy": "1.2.3", "message_imprint": imprint, "serial_number": 1, "gen_time": time}
    )
    attributes = cms.CMSAttributes(
        [
            {"type": "content_type", "values": [content_type]},
            {"type": "message_digest", "values": [hashlib.new(digest, info.dump()).digest()]},
            *([signer.ess()] if ess is None else ess),
        ]
    )
    own = signer.certificate
    by_serial = {"issuer_and_serial_number": {"issuer": own.issuer, "serial_number": own.serial_number}}
    signer_info = {
        "version": "v3" if by_key_id else "v1",
        "sid": {"subject_key_identifier": own.key_identifier} if by_key_id else by_serial,
        "digest_algorithm": {"algorithm": digest},
        "signed_attrs": attributes,
        "signature_algorithm": {"algorithm": f"{digest}_ecdsa"},
        "signature": signer.sign(attributes.dump(), digest),
    }
    signed = {
        "version": "v3",
        "digest_algorithms": [{"algorithm": digest}],
        "encap_content_info": {"content_type": "tst_info", "content": info},
        "certificates": [cms.CertificateChoices.load(one.der) for one in (signer, *chain)],
        "signer_infos": [signer_info],
    }
    token = {"content_type": "signed_data", "content": signed}
    return tsp.TimeStampResp({"status": {"status": status}, "time_stamp_token": token}).dump()
