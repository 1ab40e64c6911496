// What the file says of its ceremony. The notice is never shown: copied from here, it would prove nothing.

import { factList, html, isolated, panel } from "../dom.mjs";
import { isOnUnknownChain } from "../../drand.mjs";
import { counted } from "../../errors.mjs";

export function factsPanel({ state, commitment, facts: { opening, closing, seeds } }) {
  const code = (text) => html("code", {}, isolated(text));
  const explained = (words, value) => [html("span", { class: "muted" }, words), html("br"), value];
  const seedOf = (i) => state === "drawn" && [html("br"), code(seeds[i])];
  const witnesses = (opening.witnesses ?? []).map((key) => html("div", {}, code(key)));
  const rows = [
    ["Title", isolated(opening.title)],
    opening.event && ["Event", opening.event],
    ["Opened", readableTime(opening.time)],
    ["Draw set for", readableTime(opening.draw_at)],
    closing && [state === "drawn" ? "Drawn" : "Cancelled", readableTime(closing.time)],
    state === "cancelled" && ["Reason given", isolated(closing.reason)],
    ...opening.sources.map((source, i) => [`Seed ${i + 1}`, describeSource(source), seedOf(i)]),
    ["Witnesses", ...(witnesses.length > 0 ? explained("Who may vouch for the log.", witnesses) : ["none named"])],
    ["Commitment", ...explained("The fingerprint of the opening, which seals the rules.", code(commitment))],
    ["Signer key", ...explained("The key that signed the records.", code(opening.signer))],
  ];
  return panel("facts", "What the file says", factList(rows));
}

function describeSource(source) {
  if (source.kind === "dice") return `${counted(source.count, "roll")} of a ${source.sides}-sided die`;
  if (source.kind === "numbers") return [`${counted(source.count, "public number")}: `, isolated(source.description)];
  if (source.kind === "text") return ["Text: ", isolated(source.description)];
  if (source.kind === "secret") return ["A secret held by ", isolated(source.name)];
  if (isOnUnknownChain(source)) return `Round ${source.round} of an unknown drand chain, ${source.chain}`;
  return `Round ${source.round} of drand, a public source of random numbers`;
}

function readableTime(time) {
  return time.replace("T", " at ").replace("Z", " UTC");
}
