// Checks 1 and 3 to 6, which need the transcript alone.

import { fromHex } from "../bytes.mjs";
import { isSignedBy } from "../crypto.mjs";
import { isBeacon, isDrand, isOnUnknownChain, roundFault } from "../drand.mjs";
import { counted, quote } from "../errors.mjs";
import { canonical, hashOf } from "../json.mjs";
import { seedsFault } from "../seeds.mjs";
import { fail, pass, unproven } from "./endings.mjs";

// 1
export function checkFormat({ transcript, evidence }) {
  const { fault, logged, cosignatures, timestamps, ignored } = evidence;
  if (fault) return fail(`The attached evidence is false, and counts for nothing: ${fault}.`);
  return pass(
    `The file follows the ${transcript.format} format, and its rules can be met.`,
    logged && "Its log proofs hold.",
    cosignatures.length > 0 &&
      `It carries ${counted(cosignatures.length, "cosignature")}. Check 8 asks whose, and whether in time.`,
    timestamps > 0 &&
      `It carries ${counted(timestamps, "timestamp")}, not read here beyond base64 and length.`,
    ignored.length > 0 && `Evidence of an unknown kind was ignored: ${ignored.map(quote).join(", ")}.`,
  );
}

// 3
export async function checkSignatures({ transcript, signer, closing, commitment }) {
  for (const entry of [transcript.opening, transcript.closing].filter(Boolean)) {
    if (!(await isIntact(entry, signer))) {
      return fail(`The ${entry.record.type} record was changed after signing, or not signed by the key in the file.`);
    }
  }
  if (closing && closing.commitment !== commitment) {
    return fail(`The ${closing.type} record belongs to a different opening.`);
  }
  return pass(
    closing ? `The opening and its ${closing.type} record are` : "The opening is",
    "signed by the key named in the file. Check 7 asks whose key that is.",
  );
}

// 4
export function checkTimeline({ opening, closing, state, pins }) {
  // Times have one fixed width, so they sort as strings.
  const { time: opened, draw_at: due } = opening;
  if (opened > due) return fail(`The opening (${opened}) is dated after the time set for the draw (${due}).`);
  if (opened === due && opening.sources.some(isDrand)) {
    return fail(`With drand, the opening must be dated before the time set for the draw (${due}).`);
  }
  if (state === "drawn" && closing.time < due) {
    return fail(`The draw (${closing.time}) is dated before the time set for it (${due}).`);
  }
  if (state === "cancelled" && closing.time < opened) {
    return fail(`The cancellation (${closing.time}) is dated before the opening (${opened}).`);
  }
  const wrongRound = state !== "drawn" && roundFault(opening, pins.chains);
  return wrongRound ? fail(wrongRound) : pass("The times are in order. They are the signer's own word.");
}

// 5
export async function checkSeeds({ opening, closing, state, pins: { chains } }) {
  if (state !== "drawn") return unproven("There is no draw, so there are no seeds to check.");
  const fault = (await seedsFault(opening.sources, closing.seeds)) ?? roundFault(opening, chains);
  if (fault) return fail(fault);
  let unverified = false;
  for (const [i, source] of opening.sources.entries()) {
    if (!isDrand(source)) continue;
    const chain = chains.get(source.chain);
    const genuine = chain ? await isBeacon(chain, source.round, closing.seeds[i]) : null;
    if (genuine === false) return fail(`Seed ${i + 1} is not drand's signature of round ${source.round}.`);
    unverified ||= genuine === null;
  }
  if (unverified) return unproven(drandCaveat(opening, chains));
  return pass(
    "Each seed has the one spelling that its announced source allows.",
    opening.sources.some(isDrand) && "drand's signature of its round is true.",
  );
}

// 6
export async function checkResult({ transcript, kind, closing, state, drawn }) {
  if (state !== "drawn") return unproven("There is no draw, so there is no result to check.");
  const replayed = kind.resultOf(drawn);
  const difference = kind.firstDifference(replayed, transcript.result);
  if (difference) return fail(`Replaying the draw gives a different result: ${difference}.`);
  if ((await hashOf(replayed)) !== closing.result) return fail("The draw record names a different result.");
  return pass("Replaying the draw from the seeds gives exactly the result in the file.");
}

export function isIntact({ record, signature }, signer) {
  return isSignedBy(signer.publicKey, fromHex(signature), `lottery/1\n${canonical(record)}`);
}

/** Why a well-spelled drand seed was not verified. */
export function drandCaveat({ sources }, chains) {
  if (sources.some((source) => isOnUnknownChain(source, chains))) {
    return (
      "The drand chain is not one this verifier knows, and whoever holds a chain's key knows all its rounds. " +
      "If you trust that chain, supply its description too, as in: lottery verify FILE --drand-chain FILE"
    );
  }
  return (
    "The drand round is the right one and its seed is well spelled, but this verifier was built without the " +
    "library that checks drand's signature (BLS). To check that, run: lottery verify FILE"
  );
}
