// What a valid verdict still rests on.

import { QUICKNET, isDrand } from "../drand.mjs";
import { counted, quote } from "../errors.mjs";

export function assumptionsOf({ opening, kind, transcript, pins, trust, evidence, standing }) {
  const names = ({ keys }) => keys.map((key) => quote(key.spelling.split("+", 2).join("+"))).join(", ");
  const chains = new Set(opening.sources.map(({ chain }) => chain).filter((chain) => pins.chains.has(chain)));
  const terms = Object.entries(kind.terms).filter(([term]) => pins[term] === null).map(([, words]) => words);
  const butDrand = opening.sources.some(isDrand) ? " other than drand's" : "";
  const assumptions = [
    pins.notice && "The notice is the only one for this occasion, and was in the official announcement before the draw.",
    pins.signer && "The key that you supplied is the organiser's only one.",
    trust.whole && "You saw the commitment before anyone could know the seed, and everyone was shown the same one.",
    trust.named &&
      `The witnesses are honest, and the organiser holds none of their keys: ${names(trust.named)}. ` +
        "The organiser chose them, and a key can take any name.",
    trust.own && `Your own witnesses are honest, and the organiser holds none of their keys: ${names(trust.own)}.`,
    ...[...chains].map((chain) =>
      chain === QUICKNET
        ? "drand's operators did not together reveal the round early."
        : `Whoever holds the key of drand chain ${chain.slice(0, 12)} did not reveal the round early.`,
    ),
    !opening.sources.every(isDrand) && `No seed${butDrand} appeared earlier than ${opening.draw_at}.`,
    pins.seeds.length > 0 && "You saw the seeds that you supplied appear, and the organiser could not choose them.",
    pins.ownSecrets.length > 0 && "Nobody knew your secret before the opening was fixed.",
    ...kind.assumptions(transcript.problem, pins),
    terms.length > 0 && `These terms are right as shown, as you gave none to compare: ${terms.join(", ")}.`,
    unchecked(evidence, standing?.log),
  ];
  return assumptions.filter(Boolean);
}

/** If one of these is false, the command may fail a draw that passes here. */
function unchecked({ timestamps }, log) {
  const parts = [
    timestamps > 0 && `${counted(timestamps, "timestamp")} in the transcript`,
    log?.timestamps > 0 && `${counted(log.timestamps, "timestamp")} in the log`,
    log?.unverifiedDraws > 0 && `drand's signature in ${counted(log.unverifiedDraws, "draw")} of the log`,
  ].filter(Boolean);
  const advice = "For a fuller check, run: lottery verify FILE --log FILE";
  return parts.length > 0 && `What could not be checked here is true: ${parts.join(", ")}. ${advice}`;
}
