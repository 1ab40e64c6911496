// What a valid verdict still rests on, and what its reader should beware of.

import { QUICKNET, isDrand } from "../drand.mjs";
import { quote } from "../errors.mjs";

export function assumptionsOf({ opening, kind, transcript, pins, trust }) {
  const names = ({ keys }) => keys.map((key) => quote(key.name)).join(", ");
  const chains = new Set(opening.sources.map(({ chain }) => chain).filter((chain) => pins.chains.has(chain)));
  const terms = Object.entries(kind.terms).filter(([term]) => pins[term] === null).map(([, words]) => words);
  const butDrand = opening.sources.some(isDrand) ? " other than drand's" : "";
  const assumptions = [
    pins.notice && "The notice is the one in the official announcement, and was there before the draw.",
    trust.whole && "You saw the commitment before anyone could know the seed.",
    trust.named && `The witnesses that the opening names are honest: ${names(trust.named)}.`,
    trust.own && `Your own witnesses are honest: ${names(trust.own)}.`,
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
  ];
  return assumptions.filter(Boolean);
}

export function warningsOf({ opening, state }, now) {
  if (state !== "open" || now < Date.parse(opening.draw_at)) return [];
  return [`The time set for the draw, ${opening.draw_at}, has passed. Noting the commitment now proves nothing.`];
}
