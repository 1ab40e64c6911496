// Log proofs, cosignatures and timestamps (protocol section 8).

import { fromBase64, toHex, utf8 } from "./bytes.mjs";
import { FormatError } from "./errors.mjs";
import { canonical, writtenSize } from "./json.mjs";
import { hashLeaf, provesInclusion } from "./merkle.mjs";
import { WITNESS_KEY, cosignedAt, readCheckpoint, readHash, readKey } from "./notes.mjs";
import { anyObject, integer, list, object, string } from "./shapes.mjs";

const KNOWN_KINDS = ["log", "cosignatures", "timestamps"];
const MAX_KINDS = 64;
const MAX_BYTES = 8 * 1024 * 1024;
const MAX_TIMESTAMP_LENGTH = 64 * 1024;

const INCLUSION = object({ index: integer(), proof: list(string, 0, 64) });
const OPEN_LOG = object({ checkpoint: string, opening: INCLUSION });
const CLOSED_LOG = object({ checkpoint: string, opening: INCLUSION, closing: INCLUSION });
const COSIGNATURES = list(object({ witness: string, checkpoint: string, opening: INCLUSION }), 0, 64);
export const TIMESTAMPS = list(unreadTimestamp, 0, 16);

/** Return what the evidence shows. If any of it is false, `fault` says why and none of it counts. */
export async function weighEvidence(transcript, signer) {
  try {
    return { fault: null, ...(await readEvidence(transcript, signer)) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { fault: error.message, logged: false, cosignatures: [], views: [], timestamps: 0, ignored: [] };
  }
}

async function readEvidence({ evidence = Object.create(null), opening, closing }, signer) {
  anyObject(evidence, "evidence");
  const kinds = Object.keys(evidence);
  if (kinds.length > MAX_KINDS || writtenSize(evidence) > MAX_BYTES) {
    throw new FormatError("it goes past the limit of 8 MiB in 64 kinds");
  }
  const { log, cosignatures = [], timestamps = [] } = evidence;
  COSIGNATURES(cosignatures, "evidence.cosignatures");
  TIMESTAMPS(timestamps, "evidence.timestamps");
  const views = log === undefined ? [] : [await readLog(log, opening, closing, signer)];
  const witnessed = [];
  for (const item of cosignatures) {
    const witness = await readKey(item.witness, WITNESS_KEY, "a cosignature's witness");
    const view = await readView(item, opening, signer);
    witnessed.push({ witness, time: await cosignedAt(view.note, witness), size: view.size });
    views.push(view);
  }
  requireOneLog(views);
  return {
    logged: log !== undefined,
    cosignatures: witnessed,
    views,
    timestamps: timestamps.length,
    ignored: kinds.filter((kind) => !KNOWN_KINDS.includes(kind)),
  };
}

async function readLog(log, opening, closing, signer) {
  (closing ? CLOSED_LOG : OPEN_LOG)(log, "evidence.log");
  const view = await readView(log, opening, signer);
  if (closing) {
    await requireInclusion(closing, log.closing, view);
    if (log.closing.index <= log.opening.index) throw new FormatError("the log has the closing before the opening");
  }
  return { ...view, closingIndex: log.closing?.index };
}

/** A view of the log: a checkpoint, and the opening's proven place under it. */
async function readView(item, opening, signer) {
  const checkpoint = await readCheckpoint(item.checkpoint, signer);
  await requireInclusion(opening, item.opening, checkpoint);
  return { ...checkpoint, index: item.opening.index };
}

async function requireInclusion(entry, { index, proof }, { size, root }) {
  const path = proof.map((hash) => readHash(hash, "a hash in a proof"));
  if (!(await provesInclusion(await hashLeaf(utf8(canonical(entry))), index, size, path, root))) {
    throw new FormatError(`a proof does not lead from the ${entry.record.type} record to its checkpoint's root`);
  }
}

function requireOneLog(views) {
  const clash = (a, b) => a.index !== b.index || (a.size === b.size && toHex(a.root) !== toHex(b.root));
  if (views.some((a) => views.some((b) => clash(a, b)))) {
    throw new FormatError("the signer has signed two different versions of its log");
  }
}

function unreadTimestamp(value, where) {
  string(value, where);
  if (value === "" || value.length > MAX_TIMESTAMP_LENGTH) throw new FormatError(`${where} is empty or over 64 KiB`);
  fromBase64(value, where);
}
