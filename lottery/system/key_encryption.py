"""PKCS#8 under a passphrase: PBES2 (RFC 8018) with scrypt (RFC 7914, section 7) and AES-256-CBC.

`cryptography` reads this format but writes only PBKDF2, so the structure is put together here from its primitives.
"""

import os

from asn1crypto import core, parser, pem
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt
from cryptography.hazmat.primitives.padding import PKCS7

# 30 MiB, four times over. OpenSSL refuses a key that needs more than 32 MiB.
_COST, _BLOCK_SIZE, _PASSES = 2**14, 15, 4
_PBES2, _SCRYPT, _AES_256_CBC = "1.2.840.113549.1.5.13", "1.3.6.1.4.1.11591.4.11", "2.16.840.1.101.3.4.1.42"


def encrypted_pem(private_key_info: bytes, passphrase: bytes) -> bytes:
    salt, iv = os.urandom(16), os.urandom(16)
    key = Scrypt(salt, 32, _COST, _BLOCK_SIZE, _PASSES).derive(passphrase)
    padder, encryptor = PKCS7(128).padder(), Cipher(algorithms.AES256(key), modes.CBC(iv)).encryptor()
    sealed = encryptor.update(padder.update(private_key_info) + padder.finalize()) + encryptor.finalize()
    costs = (core.Integer(number).dump() for number in (_COST, _BLOCK_SIZE, _PASSES))
    derivation = _algorithm(_SCRYPT, _sequence(_octets(salt), *costs))
    scheme = _algorithm(_PBES2, _sequence(derivation, _algorithm(_AES_256_CBC, _octets(iv))))
    return bytes(pem.armor("ENCRYPTED PRIVATE KEY", _sequence(scheme, _octets(sealed))))


def _algorithm(identifier: str, parameters: bytes) -> bytes:
    return _sequence(core.ObjectIdentifier(identifier).dump(), parameters)


def _sequence(*items: bytes) -> bytes:
    return bytes(parser.emit(0, core.Sequence.method, core.Sequence.tag, b"".join(items)))


def _octets(data: bytes) -> bytes:
    return bytes(core.OctetString(data).dump())
