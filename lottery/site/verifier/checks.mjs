// The ten checks, in the order of protocol section 7.
//
// Each takes the ceremony (see verify.mjs) and the statuses of the checks before it.

import { fromHex, toHex } from "./bytes.mjs";
import { isSignedBy } from "./crypto.mjs";
import { isDrand, isOnUnknownChain, roundFault } from "./drand.mjs";
import { resultOf } from "./draw.mjs";
import { counted, quote } from "./errors.mjs";
import { canonical, hashOf } from "./json.mjs";
import { bindSeeds, seedsFault } from "./seeds.mjs";
import { secondsOf } from "./shapes.mjs";

export const CHECKS = [
  ["format", checkFormat],
  ["inputs", checkInputs],
  ["signatures", checkSignatures],
  ["timeline", checkTimeline],
  ["seeds", checkSeeds],
  ["result", checkResult],
  ["signer", checkSigner],
  ["prior-commitment", checkPriorCommitment],
  ["seed-origin", checkSeedOrigin],
  ["only-draw", checkOnlyDraw],
];

const ending = (status) => (...sentences) => ({ status, detail: sentences.filter(Boolean).join(" ") });
export const pass = ending("pass");
export const fail = ending("fail");
export const unproven = ending("unproven");

// 1
function checkFormat({ evidence }) {
  const { fault, logged, cosignatures, timestamps, ignored } = evidence;
  if (fault) return fail(`The attached evidence is false, and counts for nothing: ${fault}.`);
  return pass(
    "The file follows the lottery/1 format, and its seats can be shared within its bounds.",
    logged && "Its log proofs hold.",
    cosignatures.length > 0 && `It carries ${counted(cosignatures.length, "valid cosignature")}.`,
    timestamps > 0 &&
      `It carries ${counted(timestamps, "timestamp")}, not read here beyond base64 and length.`,
    ignored.length > 0 && `Evidence of an unknown kind was ignored: ${ignored.map(quote).join(", ")}.`,
  );
}

// 2
async function checkInputs({ transcript, opening }) {
  if ((await hashOf(transcript.problem)) !== opening.inputs) {
    return fail("The table, the seats or the rule in this file are not those that the opening fixed.");
  }
  return pass(
    "The table, the seats and the rule are those that the opening fixed.",
    "This does not show that the populations are true. To compare them with an official table, run:",
    "lottery verify FILE --inputs TABLE",
  );
}

// 3
async function checkSignatures({ transcript, signer, closing, commitment }) {
  for (const { record, signature } of [transcript.opening, transcript.closing].filter(Boolean)) {
    if (!(await isSignedBy(signer.publicKey, fromHex(signature), `lottery/1\n${canonical(record)}`))) {
      return fail(`The ${record.type} record was changed after signing, or was not signed by the key in the file.`);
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
function checkTimeline({ opening, closing, state }) {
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
  const wrongRound = state !== "drawn" && roundFault(opening);
  return wrongRound ? fail(wrongRound) : pass("The times are in order. They are the signer's own word.");
}

// 5
async function checkSeeds({ opening, closing, state }) {
  if (state !== "drawn") return unproven("There is no draw, so there are no seeds to check.");
  const fault = (await seedsFault(opening.sources, closing.seeds)) ?? roundFault(opening);
  if (fault) return fail(fault);
  if (opening.sources.some(isDrand)) return unproven(drandCaveat(opening));
  return pass("Each seed has the one spelling that its announced source allows.");
}

// 6
async function checkResult({ transcript, closing, state, drawn }) {
  if (state !== "drawn") return unproven("There is no draw, so there is no result to check.");
  const replayed = resultOf(drawn);
  const difference = firstDifference(replayed, transcript.result);
  if (difference) return fail(`Replaying the draw gives a different result: ${difference}.`);
  if ((await hashOf(replayed)) !== closing.result) return fail("The draw record names a different result.");
  return pass("Replaying the draw from the seeds gives exactly the published result.");
}

// 7
function checkSigner({ signer, pins }) {
  if (!pins.signer) {
    return unproven(
      "Anyone can make a key and sign a file.",
      "To prove whose this is, supply the organiser's signer key, taken from somewhere other than this file.",
    );
  }
  if (pins.signer.spelling !== signer.spelling) return fail("The key in the file is not the one you supplied.");
  return pass("The key named in the file is the one you supplied.");
}

// 8
function checkPriorCommitment({ opening, commitment, signer, evidence, pins }) {
  if (pins.commitment && !commitment.startsWith(pins.commitment)) {
    return fail(`This ceremony's commitment is ${commitment}, which is not the one you supplied.`);
  }
  const caveat =
    !opening.sources.every(isDrand) && `This holds only if the seed appeared no earlier than ${opening.draw_at}.`;
  if (pins.commitment === commitment) {
    return pass("The commitment is the one you supplied, on your word that it was seen before the seed.", caveat);
  }
  const witnesses = timelyWitnesses(evidence.cosignatures, pins.witnesses, signer, opening.draw_at);
  const seen = `${witnesses} of your witnesses cosigned the opening before ${opening.draw_at}`;
  if (witnesses >= pins.quorum) return pass(`${seen}.`, caveat);
  return unproven(
    "Nothing checked here shows that the opening was made before the seed was known.",
    pins.commitment && "The digits you supplied match, but a part of a commitment proves nothing.",
    pins.witnesses.length > 0 && `${seen}, and you asked for ${pins.quorum}.`,
    "To prove it, supply all 64 digits of the commitment as published before the draw,",
    "or the keys of witnesses who cosigned in time.",
    evidence.timestamps > 0 &&
      "This verifier cannot read the attached timestamps. To check them, run: lottery verify FILE --tsa-root PEM",
  );
}

// 9
function checkSeedOrigin({ opening, closing, state, pins }, earlier) {
  if (state !== "drawn") return unproven("There is no draw, so there are no seeds to trace.");
  const { sources } = opening;
  const { bound, strangers } = bindSeeds(sources, closing.seeds, pins.seeds);
  if (strangers.length > 0) return fail(`The draw did not use the seed you supplied, ${quote(strangers[0])}.`);
  if (earlier.seeds === "fail") return unproven("The seeds failed check 5, so their origin cannot be proven.");
  const loose = sources.findIndex((source, i) => !bound.has(i) && source.kind !== "secret" && !isDrand(source));
  if (loose >= 0) {
    return unproven(
      `Seed ${loose + 1} (${sources[loose].kind}) rests on the organiser's word, and could have been picked for its`,
      "result. To prove its origin, supply the seed as you saw it appear.",
    );
  }
  if (earlier.seeds !== "pass") return unproven(drandCaveat(opening));
  if (bound.size === 0) {
    return unproven("Every seed is a secret, so their holders together could have known the result in advance.");
  }
  return pass(
    "Every seed is one that you supplied, or a secret that the opening fixed.",
    "This rests on your word that the organiser could not choose what you saw.",
  );
}

// 10
function checkOnlyDraw() {
  return unproven(
    "An organiser could open several ceremonies and publish only the one that pleases.",
    "One transcript cannot rule that out, and this verifier does not read whole logs.",
    "With the signer's complete log, run: lottery verify FILE --log FILE",
  );
}

function drandCaveat({ sources }) {
  if (sources.some(isOnUnknownChain)) {
    return (
      "The drand chain is not one this verifier knows, and whoever holds a chain's key knows all its rounds. " +
      "If you trust that chain, run: lottery verify FILE --drand-chain FILE"
    );
  }
  return (
    "The drand round is the right one and its seed is well spelled, but this verifier cannot check that " +
    "drand really signed it (a BLS signature). To check that, run: lottery verify FILE"
  );
}

function firstDifference(replayed, published) {
  if (replayed.offset !== published.offset) return `the offset is ${replayed.offset}, not ${quote(published.offset)}`;
  if (replayed.allocation.length !== published.allocation.length) {
    return `it has ${counted(replayed.allocation.length, "unit")}, not ${published.allocation.length}`;
  }
  for (const [i, { name, seats }] of replayed.allocation.entries()) {
    const claim = published.allocation[i];
    if (name !== claim.name) return `place ${i + 1} goes to ${quote(name)}, not ${quote(claim.name)}`;
    if (seats !== claim.seats) return `${quote(name)} gets ${counted(seats, "seat")}, not ${claim.seats}`;
  }
  return null;
}

function timelyWitnesses(cosignatures, trusted, signer, drawAt) {
  const isTrusted = (witness) => trusted.some((key) => key.spelling === witness.spelling);
  const timely = cosignatures.filter(({ witness, time }) => isTrusted(witness) && time < secondsOf(drawAt));
  const publicKeys = new Set(timely.map(({ witness }) => toHex(witness.publicKey)));
  publicKeys.delete(toHex(signer.publicKey));
  return publicKeys.size;
}
