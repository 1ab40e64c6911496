"""The signing key on disk: a line that names the signer, then the Ed25519 key as PKCS#8 PEM.

PEM readers skip the first line. One file keeps the name and the key together through any crash or copy.
"""

import re
from collections.abc import Callable
from pathlib import Path

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from lottery.errors import LotteryError, escaped
from lottery.protocol.values.keys import SigningKey, VerifierKey, check_key_name, parse_key
from lottery.protocol.values.limits import MAX_NAME_LENGTH, MIB
from lottery.protocol.values.text import FormatError, tidy_text
from lottery.system.files import create_private_file, read_file, write_file
from lottery.system.key_encryption import encrypted_pem


def new_key(name: str | None = None) -> SigningKey:
    private = Ed25519PrivateKey.generate()
    if name is None:
        # The name is also the log's origin, which no two logs should share.
        name = f"lottery-{private.public_key().public_bytes_raw()[:6].hex()}"
    name = tidy_text(name, "the key's name", MAX_NAME_LENGTH)
    check_key_name(name)
    return SigningKey(name, private)


def save_key(path: Path, key: SigningKey, passphrase: str | None) -> bool:
    """Write the key with mode 0600. Return False, and write nothing, if the file exists."""
    return create_private_file(path, _key_file(key, passphrase))


def rewrite_key(path: Path, key: SigningKey, passphrase: str | None) -> None:
    """Put the same key under another passphrase. The old file stays until the new one has been opened."""

    def check(draft: Path, _: Path) -> None:
        read_key(draft, lambda: passphrase)

    write_file(path, _key_file(key, passphrase), private=True, before_replacing=check)


def _key_file(key: SigningKey, passphrase: str | None) -> bytes:
    form = serialization.Encoding.DER if passphrase else serialization.Encoding.PEM
    data = key.private.private_bytes(form, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    if passphrase:
        data = encrypted_pem(data, _encoded(passphrase))
    return f"Signer: {key.verifier()}\n".encode() + data


def read_verifier(path: Path) -> VerifierKey:
    """Return the public half, which needs no passphrase."""
    named = re.search(r"Signer: (\S+)", read_file(path, MIB).decode(errors="replace"))
    try:
        return parse_key(named[1] if named else "")
    except FormatError:
        raise _damaged(path, 'its first line is not "Signer: " and a verifier key') from None


def read_key(path: Path, passphrase: Callable[[], str | None]) -> SigningKey:
    verifier, data = read_verifier(path), read_file(path, MIB)
    password = None
    if b"BEGIN ENCRYPTED PRIVATE KEY" in data:
        if not (typed := passphrase()):
            raise LotteryError("the key is under a passphrase.", "set LOTTERY_PASSPHRASE, or run this at a terminal.")
        password = _encoded(typed)
    try:
        private = serialization.load_pem_private_key(data, password)
    except (ValueError, TypeError, UnsupportedAlgorithm):
        if password:
            raise LotteryError(f"that passphrase does not open {escaped(str(path))}.") from None
        raise _damaged(path, "it holds no readable private key") from None
    if not isinstance(private, Ed25519PrivateKey) or SigningKey(verifier.name, private).verifier() != verifier:
        raise _damaged(path, "its private key is not the signer's that it names")
    return SigningKey(verifier.name, private)


def _encoded(passphrase: str) -> bytes:
    try:
        return passphrase.encode(errors="surrogateescape")
    except UnicodeError:
        raise LotteryError("the passphrase holds a character that is not valid Unicode.") from None


def _damaged(path: Path, fault: str) -> LotteryError:
    return LotteryError(f"the key file {escaped(str(path))} is damaged: {fault}.", "restore it from your backup.")
