// C2SP verifier keys, signed notes, checkpoints and cosignatures (protocol sections 3 and 8).

import { bigEndian, concat, fromBase64, toHex, utf8 } from "./bytes.mjs";
import { isSignedBy, sha256 } from "./crypto.mjs";
import { FormatError, quote } from "./errors.mjs";
import { isName } from "./shapes.mjs";

export const SIGNER_KEY = 0x01;
export const WITNESS_KEY = 0x04;

const MAX_NOTE_BYTES = 64 * 1024;
const MAX_SIGNATURE_LINES = 100;
const LAST_SECOND = 253402300799n;
const FIELD_SIZE = 2n ** 255n - 19n;
const ORDER_8_Y = 0x05fc536d880238b13933c6d305acdfd5f098eff289f4c345b027b2c28f95e826n;
// Under a key of small order, one signature fits many messages.
const SMALL_ORDER_YS = [1n, FIELD_SIZE - 1n, 0n, ORDER_8_Y, FIELD_SIZE - ORDER_8_Y];

export async function readKey(spelling, type, where) {
  const [, name, id, encoded] = /^([^+]*)\+([0-9a-f]{8})\+(.*)$/.exec(spelling) ?? [];
  if (!isKeyName(name)) throw new FormatError(`${where} must be a key, written NAME+ID+KEY`);
  const key = fromBase64(encoded, `the last part of ${where}`);
  if (key.length !== 33 || key[0] !== type) {
    throw new FormatError(`${where} is not a ${type === SIGNER_KEY ? "signer" : "witness"}'s Ed25519 key`);
  }
  const hash = await sha256(concat(utf8(`${name}\n`), key));
  if (toHex(hash.subarray(0, 4)) !== id) throw new FormatError(`the ID in ${where} does not match the rest of it`);
  const publicKey = key.subarray(1);
  const y = bigEndian(publicKey.toReversed()) % 2n ** 255n;
  if (y >= FIELD_SIZE || SMALL_ORDER_YS.includes(y)) {
    throw new FormatError(`${where} is of small order, or not canonically encoded`);
  }
  return { spelling, name, id, publicKey };
}

export function readNote(note) {
  if (utf8(note).length > MAX_NOTE_BYTES) throw new FormatError("a note is larger than 64 KiB");
  if (/[\u0000-\u0009\u000b-\u001f]/.test(note)) throw new FormatError("a note holds a control character");
  const gap = note.lastIndexOf("\n\n");
  if (gap < 0 || !note.endsWith("\n")) throw new FormatError("a note must be a text, an empty line and signatures");
  const lines = note.slice(gap + 2, -1).split("\n");
  if (lines.length > MAX_SIGNATURE_LINES) throw new FormatError("a note has over 100 signature lines");
  return { text: note.slice(0, gap + 1), lines: lines.map(readSignatureLine) };
}

export async function requireSignature(note, signer) {
  for (const signature of signaturesOf(note, signer)) {
    if (!(await isSignedBy(signer.publicKey, signature, note.text))) throw falseSignature(signer);
  }
}

/** Return the earliest time, in seconds, at which the witness cosigned the note. */
export async function cosignedAt(note, witness) {
  let earliest = LAST_SECOND;
  for (const signature of signaturesOf(note, witness)) {
    const time = bigEndian(signature.subarray(0, 8));
    const message = `cosignature/v1\ntime ${time}\n${note.text}`;
    if (time > LAST_SECOND || !(await isSignedBy(witness.publicKey, signature.subarray(8), message))) {
      throw falseSignature(witness);
    }
    if (time < earliest) earliest = time;
  }
  return earliest;
}

export async function readCheckpoint(spelling, signer) {
  const note = readNote(spelling);
  await requireSignature(note, signer);
  const [origin, size, encodedRoot, ...further] = note.text.slice(0, -1).split("\n");
  if (origin !== signer.name) throw new FormatError("a checkpoint's first line is not the signer's name");
  if (!/^(0|[1-9][0-9]*)$/.test(size) || !Number.isSafeInteger(Number(size))) {
    throw new FormatError("a checkpoint's second line is not a tree size");
  }
  if (further.includes("")) throw new FormatError("a checkpoint holds an empty line");
  return { note, size: Number(size), root: readHash(encodedRoot, "a checkpoint's root") };
}

export function readHash(encoded, where) {
  const hash = fromBase64(encoded, where);
  if (hash.length !== 32) throw new FormatError(`${where} is not 32 bytes long`);
  return hash;
}

function isKeyName(name) {
  return isName(name) && !/[\p{White_Space}+]/u.test(name);
}

export function readSignatureLine(line) {
  const [, name, encoded] = /^\u2014 ([^ ]+) ([^ ]+)$/.exec(line) ?? [];
  if (!isKeyName(name)) throw new FormatError("a note has a malformed signature line");
  const bytes = fromBase64(encoded, "a note's signature");
  if (bytes.length < 5) throw new FormatError("a note has an empty signature");
  return { name, id: toHex(bytes.subarray(0, 4)), signature: bytes.subarray(4) };
}

function signaturesOf(note, key) {
  const lines = note.lines.filter((line) => line.name === key.name && line.id === key.id);
  if (lines.length === 0) throw new FormatError(`a note has no signature of ${quote(key.name)}`);
  return lines.map((line) => line.signature);
}

function falseSignature(key) {
  return new FormatError(`a note has a false signature of ${quote(key.name)}`);
}
