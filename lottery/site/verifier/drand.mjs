// What can be said of a drand round without BLS arithmetic (protocol sections 4 and 10).

import { ceilDivide } from "./expected.mjs";
import { secondsOf } from "./shapes.mjs";

export const QUICKNET = "52db9ba70e0cc0f6eaf7803dd07447a1f5477735fd3f661792ba94600c84e971";
const GENESIS = 1692803367n;
const PERIOD = 3n;

export function isDrand(source) {
  return source.kind === "drand";
}

export function isOnUnknownChain(source) {
  return isDrand(source) && source.chain !== QUICKNET;
}

/** The first quicknet round whose time is not before `time`. */
export function firstRoundFrom(time) {
  const elapsed = secondsOf(time) - GENESIS;
  return elapsed <= 0n ? 1 : Number(ceilDivide(elapsed, PERIOD)) + 1;
}

/** Say which quicknet source names the wrong round, or return null. */
export function roundFault({ sources, draw_at: drawAt }) {
  const due = firstRoundFrom(drawAt);
  const wrong = sources.find((source) => source.chain === QUICKNET && source.round !== due);
  return wrong ? `The opening names drand round ${wrong.round}, but the round for ${drawAt} is ${due}.` : null;
}
