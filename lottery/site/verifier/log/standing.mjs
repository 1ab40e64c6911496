// How a transcript stands in the log that the user supplied (protocol section 9).

import { toHex } from "../bytes.mjs";
import { FormatError } from "../errors.mjs";
import { leafOf, replayLog } from "./replay.mjs";

/**
 * Return `{fault}` if the log is unsound or contradicts the transcript. Otherwise return the `log`, the ceremony as it
 * is `held` there (null if the log ends too early), and `cosignaturesOver(index)` for an entry.
 */
export async function standingOf(ceremony, blob, options) {
  let log;
  try {
    log = await replayLog(blob, options);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { fault: `The log is not sound: ${error.message}.` };
  }
  const { transcript, commitment, signer, evidence } = ceremony;
  if (log.signer.spelling !== signer.spelling) return { fault: "The log is another signer's." };
  const entries = [transcript.opening, transcript.closing].filter(Boolean);
  const leaves = await Promise.all(entries.map(async (entry) => toHex(await leafOf(entry))));
  const indexes = leaves.map((leaf) => log.leaves.indexOf(leaf));
  if (evidence.views.some((view) => contradicts(view, log, indexes))) {
    return { fault: "The transcript's evidence comes from a different log: the signer has kept two." };
  }
  const held = log.ceremonies.get(commitment);
  if (held?.closing && indexes[1] === -1) return { fault: "In the log, this ceremony has a different ending." };
  const missing = entries.filter((entry, i) => indexes[i] === -1);
  const skipped = missing.find(({ record }) => record.time < log.latestTime);
  if (skipped) return { fault: `The log lacks this ${skipped.record.type} record, although it holds later ones.` };
  const cosignatures = [...log.cosignatures, ...evidence.cosignatures.filter(({ size }) => size <= log.size)];
  return {
    log,
    held: missing.length === 0 ? held : null,
    cosignaturesOver: (index) => cosignatures.filter(({ size }) => size > index),
  };
}

function contradicts({ size, root, index, closingIndex }, log, found) {
  if (size <= log.size && log.roots[size - 1] !== toHex(root)) return true;
  const isElsewhere = (stated, i) => stated !== undefined && found[i] !== (stated < log.size ? stated : -1);
  return [index, closingIndex].some(isElsewhere);
}
