"""C2SP verifier keys, NAME+ID+KEY (section 3), and the private keys behind them."""

import hashlib

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from msgspec import Struct

from lottery.errors import quoted
from lottery.protocol.values.encoding import from_base64, to_base64
from lottery.protocol.values.limits import MAX_NAME_LENGTH
from lottery.protocol.values.text import WHITE_SPACE, FormatError, check_text

SIGNER = b"\x01"
WITNESS = b"\x04"
_ROLES = {SIGNER: "signer", WITNESS: "witness"}
_FIELD_PRIME = 2**255 - 19
_ORDER_8_Y = 0x05FC536D880238B13933C6D305ACDFD5F098EFF289F4C345B027B2C28F95E826
# Under a key of order 1, 2, 4 or 8, anyone can sign, and one signature can fit many messages.
SMALL_ORDER_YS = {1, _FIELD_PRIME - 1, 0, _ORDER_8_Y, _FIELD_PRIME - _ORDER_8_Y}


class VerifierKey(Struct, frozen=True):
    name: str
    role: bytes
    public: bytes

    @property
    def id(self) -> bytes:
        return hashlib.sha256(self.name.encode() + b"\n" + self.role + self.public).digest()[:4]

    def __str__(self) -> str:
        return f"{self.name}+{self.id.hex()}+{to_base64(self.role + self.public)}"

    def verifies(self, signature: bytes, message: bytes) -> bool:
        try:
            Ed25519PublicKey.from_public_bytes(self.public).verify(signature, message)
        except InvalidSignature:
            return False
        return True


class SigningKey(Struct, frozen=True):
    name: str
    private: Ed25519PrivateKey

    def verifier(self, role: bytes = SIGNER) -> VerifierKey:
        return VerifierKey(self.name, role, self.private.public_key().public_bytes_raw())


def check_key_name(name: str) -> None:
    check_text(name, "the key's name", MAX_NAME_LENGTH)
    if "+" in name or WHITE_SPACE.search(name):
        raise FormatError(f"the key's name {quoted(name)} holds a space or a plus sign.")


def parse_key(text: str, role: bytes = SIGNER) -> VerifierKey:
    what = f"the {_ROLES[role]} key {quoted(text, 120)}"
    parts = text.split("+", 2)
    if len(parts) != 3:
        raise FormatError(f"{what} is not of the form NAME+ID+KEY.")
    check_key_name(parts[0])
    material = from_base64(parts[2], f"the last part of {what}")
    if (role, material[:1]) == (WITNESS, SIGNER):
        raise FormatError(
            f"{what} is a signer's key, not a witness's.", "a witness prints theirs with `lottery witness key`."
        )
    if len(material) != 33 or material[:1] != role:
        raise FormatError(f"{what} is not a {_ROLES[role]}'s Ed25519 key, whose type is 0x{role.hex()}.")
    key = VerifierKey(parts[0], role, material[1:])
    if str(key) != text:
        raise FormatError(f"{what} has an ID that does not match its name and key.")
    y = int.from_bytes(key.public, "little") % 2**255
    if y >= _FIELD_PRIME or y in SMALL_ORDER_YS:
        raise FormatError(f"{what} is of small order, or is not canonically encoded, so it binds nobody.")
    return key
