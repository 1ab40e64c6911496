"""A loopback stand-in for a witness's server, which follows C2SP tlog-witness."""

import hashlib
import threading
import time

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.evidence.merkle import check_consistency
from lottery.protocol.evidence.notes import cosign_note
from lottery.protocol.evidence.witness_request import parse_request
from lottery.protocol.values.keys import WITNESS, SigningKey


class WitnessServer:
    """Set `instead` to a status and a body, or to a function of the honest reply, to have it misbehave."""

    def __init__(self, name, clock=lambda: int(time.time())):
        self.signing_key, self.clock = SigningKey(name, Ed25519PrivateKey.generate()), clock
        self.key = str(self.signing_key.verifier(WITNESS))
        self.size, self.root = 0, hashlib.sha256().digest()
        self.old_sizes, self.instead, self._lock = [], None, threading.Lock()

    def __call__(self, handler, body):
        if (handler.command, handler.path) != ("POST", "/add-checkpoint"):
            return 404, b""
        if isinstance(self.instead, tuple):
            return self.instead
        with self._lock:
            reply = self._add(parse_request(body.decode()))
        return self.instead(reply) if self.instead else reply

    def _add(self, request):
        self.old_sizes.append(request.old_size)
        new = parse_checkpoint(request.checkpoint)
        if request.old_size > new.size:
            return 400, b""
        if request.old_size != self.size or (new.size == self.size and new.root != self.root):
            return 409, b"%d\n" % self.size
        if self.size and not check_consistency(self.size, self.root, new.size, request.proof, new.root):
            return 422, b""
        self.size, self.root = new.size, new.root
        return 200, str(cosign_note(new.note, self.signing_key, self.clock())).encode()
