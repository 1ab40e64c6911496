// Checks 7 to 9, which hold the transcript against what the user knows from elsewhere.

import { isDrand } from "../drand.mjs";
import { counted, quote } from "../errors.mjs";
import { bindSeeds, couldSwap } from "../seeds.mjs";
import { fail, pass, unproven } from "./endings.mjs";
import { drandCaveat } from "./file.mjs";

const ENOUGH_OUTCOMES = 2n ** 32n;

// 7
export function checkSigner({ opening, signer, notice, pins }) {
  if (pins.signer && pins.signer.spelling !== signer.spelling) {
    return fail("The key in the file is not the one you supplied.");
  }
  if (pins.notice && pins.notice !== notice) {
    if (notice === null) return fail("You supplied a notice, and this ceremony was opened for no event.");
    if (!pins.notice.startsWith(`${opening.event}@`)) {
      return fail(`This ceremony is for the event ${opening.event}, and your notice is for another.`);
    }
    return fail("The key or the witnesses in the file are not those of your notice.");
  }
  if (pins.notice) return pass("The event, the key and the witnesses are those of your notice.");
  if (pins.signer) return pass("The key named in the file is the one you supplied.");
  return unproven(
    "Anyone can make a key and sign a file. To prove whose this is, supply",
    notice ? "the notice from the official announcement." : "the organiser's signer key, from an official source.",
  );
}

// 8
export function checkPriorCommitment({ opening, commitment, notice, evidence, pins, trust, standing }) {
  if (pins.commitment && !commitment.startsWith(pins.commitment)) {
    return fail(`This ceremony's commitment is ${commitment}, which is not the one you supplied.`);
  }
  const caveat =
    !opening.sources.every(isDrand) && `This holds only if the seed appeared no earlier than ${opening.draw_at}.`;
  if (trust.whole) {
    return pass("The commitment is the one you supplied, on your word that it was seen before the seed.", caveat);
  }
  const logged = standing?.held ? standing.cosignaturesOver(standing.held.index) : [];
  const tally = (set, whose, needed) => {
    const cosignatures = [...evidence.cosignatures, ...logged];
    const count = set.count(cosignatures, opening.draw_at);
    const late = set.count(cosignatures) - count;
    return { count, late, needed, words: `${count} of ${whose} cosigned the opening before ${opening.draw_at}` };
  };
  const tallies = [
    trust.named && tally(trust.named, "the named witnesses", trust.named.majority),
    trust.own && tally(trust.own, "your witnesses", pins.quorum),
  ].filter(Boolean);
  const enough = tallies.find(({ count, needed }) => count >= needed);
  if (enough) return pass(`${enough.words}.`, caveat);
  return unproven(
    "Nothing checked here shows that the opening was made before the seed was known.",
    pins.commitment && "The digits you supplied match, but a part of a commitment proves nothing.",
    ...tallies.flatMap(({ words, needed, late }) => [
      `${words}, and it takes ${needed}.`,
      late > 0 && `Cosignatures from ${counted(late, "witness", "witnesses")} came too late to count.`,
    ]),
    "To prove it, supply",
    notice && opening.witnesses.length > 0 && !(trust.named && standing) && "the notice and the log, or",
    "all 64 digits of the commitment as published before the draw, or the keys of witnesses who cosigned in time.",
    evidence.timestamps > 0 &&
      "This verifier cannot read the attached timestamps. To check them, run: lottery verify FILE --tsa-root PEM",
  );
}

// 9
export async function checkSeedOrigin({ opening, closing, state, notice, pins }, earlier) {
  if (state !== "drawn") return unproven("There is no draw, so there are no seeds to trace.");
  const { sources } = opening;
  const { bound, strangers } = bindSeeds(sources, closing.seeds, pins.seeds);
  if (strangers.length > 0) return fail(`The draw did not use the seed you supplied, ${quote(strangers[0])}.`);
  const secrets = closing.seeds.filter((seed, i) => sources[i]?.kind === "secret");
  if (pins.ownSecrets.some((own) => !secrets.includes(own))) return fail("The draw did not use your own secret.");
  if (earlier.seeds === "fail") return unproven("The seeds failed check 5, so their origin cannot be proven.");
  const loose = sources.findIndex((source, i) => !bound.has(i) && source.kind !== "secret" && !isDrand(source));
  if (loose >= 0) {
    return unproven(
      `Seed ${loose + 1} (${sources[loose].kind}) rests on the organiser's word, and could have been picked for its`,
      "result. To prove its origin, supply the seed as you saw it appear.",
    );
  }
  if (earlier.seeds !== "pass") return unproven(drandCaveat(opening, pins.chains));
  const places = [...bound];
  const reversed = places.flatMap((i, turn) => places.slice(turn).filter((j) => j < i).map((j) => [i, j]));
  if ((await Promise.all(reversed.map(([i, j]) => couldSwap(sources, closing.seeds, i, j)))).includes(true)) {
    return unproven("The draw used your seeds in another order than you gave them, and each order has its own result.");
  }
  const pinned = places.map((i) => sources[i]);
  const ownsOne = pins.ownSecrets.length > 0 || (notice === null && pinned.some(({ kind }) => kind === "secret"));
  const outcomes = pinned.reduce((product, source) => product * outcomesOf(source), 1n);
  if (!sources.some(isDrand) && !ownsOne && outcomes < ENOUGH_OUTCOMES) {
    return unproven(
      "The organiser could have tried every likely seed in advance, and reworded the opening until the results",
      "pleased. It takes drand, a secret of your own, or dice or numbers with 2^32 outcomes to rule that out.",
    );
  }
  if (sources.every(isDrand)) return pass("The seed is drand's, for a round that the opening fixed.");
  return pass(
    "Every seed is drand's, one that you supplied, or a secret that the opening fixed.",
    bound.size > 0 && "This rests on your word that the organiser could not choose what you saw.",
  );
}

function outcomesOf({ kind, count, sides }) {
  if (kind === "dice") return BigInt(sides) ** BigInt(count);
  return kind === "numbers" ? 16n ** BigInt(count) : 1n;
}
