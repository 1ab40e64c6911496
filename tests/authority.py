"""A timestamp authority made of `openssl ts`."""

import shutil
import subprocess
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.x509.oid import ExtendedKeyUsageOID

CONFIG = """
[tsa]
default_tsa = ours
[ours]
serial = serial
signer_cert = leaf.pem
signer_key = leaf.key
certs = chain.pem
signer_digest = sha256
default_policy = 1.2.3.4.1
digests = sha256, sha512
ess_cert_id_alg = sha256
accuracy = secs:{accuracy}
"""


def certificate(name, key, issuer, issuer_key, extension):
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(
        x509.Name.from_rfc4514_string(f"CN={issuer}"),
        x509.Name.from_rfc4514_string(f"CN={name}"),
        key.public_key(),
        x509.random_serial_number(),
        now - timedelta(days=1),
        now + timedelta(days=1),
    )
    signed = builder.add_extension(extension, critical=True).sign(issuer_key, hashes.SHA256())
    return signed.public_bytes(serialization.Encoding.PEM)


class Authority:
    """The leaf's long name makes its certificate sort after the others, so the set that it sends is unsorted."""

    def __init__(self, folder, algorithm="p256", accuracy=1):
        if not shutil.which("openssl"):
            pytest.skip("openssl is not on PATH")
        folder.mkdir(exist_ok=True)
        self.folder, self.root = folder, folder / "root.pem"
        root, middle, leaf = (
            rsa.generate_private_key(65537, 2048) if algorithm == "rsa" else ec.generate_private_key(ec.SECP256R1())
            for _ in range(3)
        )
        issues, stamps = x509.BasicConstraints(True, None), x509.ExtendedKeyUsage([ExtendedKeyUsageOID.TIME_STAMPING])
        self.root.write_bytes(certificate("Root", root, "Root", root, issues))
        (folder / "chain.pem").write_bytes(certificate("Middle", middle, "Root", root, issues) + self.root.read_bytes())
        (folder / "leaf.pem").write_bytes(certificate("Stamper" * 8, leaf, "Middle", middle, stamps))
        form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        (folder / "leaf.key").write_bytes(leaf.private_bytes(*form))
        (folder / "tsa.cnf").write_text(CONFIG.format(accuracy=accuracy))

    def openssl(self, *arguments):
        return subprocess.run(["openssl", "ts", *arguments], cwd=self.folder, check=True, capture_output=True).stdout

    def stamp(self, request):
        (self.folder / "request.tsq").write_bytes(request)
        return self.openssl("-reply", "-config", "tsa.cnf", "-queryfile", "request.tsq")

    def stamp_digest(self, digest, certificates=("-cert",)):
        return self.stamp(self.openssl("-query", "-digest", digest, "-sha256", *certificates))
