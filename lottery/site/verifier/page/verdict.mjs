// The verdict, the ten checks and the ceremony's facts, in words for a lay reader.

import { html, isolated, panel, withCommands } from "./dom.mjs";
import { isOnUnknownChain } from "../drand.mjs";
import { counted } from "../errors.mjs";

const STATUS_LABELS = { pass: "✓ Passed", fail: "✗ Failed", unproven: "? Not proven" };

const QUESTIONS = {
  format: "Is the file well formed?",
  inputs: "Does the table match the opening record?",
  signatures: "Are the records intact since they were signed?",
  timeline: "Are the stated times in order?",
  seeds: "Do the seeds fit their announced sources?",
  result: "Does the draw give the published result?",
  signer: "Is the key really the organiser's?",
  "prior-commitment": "Were the rules fixed before the seed was known?",
  "seed-origin": "Was the seed out of the organiser's hands?",
  "only-draw": "Was this the only draw?",
};

const CLAIMS = {
  seeds: "that drand really produced the seed",
  signer: "that the organiser made this file",
  "prior-commitment": "that the rules were fixed before the seed was known",
  "seed-origin": "that the seed was out of the organiser's hands",
  "only-draw": "that no other draw was held and discarded",
};

const RULES = {
  quota: "quota: each unit gets its exact share, rounded up or down",
  proportional: "proportional: shares are in proportion, within each unit's bounds",
  remainders: "remainders: each unit keeps its whole seats, and the rest go by the fractions left",
};

export function verdictNotice(report) {
  const { tone, heading, body } = report.valid ? WORDINGS[report.state](report) : failure(report);
  const attributes = { id: "verdict", class: `notice ${tone}`, tabindex: -1, "aria-labelledby": "verdict-heading" };
  return html("section", attributes, html("h2", { id: "verdict-heading" }, heading), body, tally(report.checks));
}

export function checksPanel({ checks }) {
  const items = checks.map(({ name, status, detail }, i) =>
    html(
      "li",
      { "data-check": name, "data-status": status },
      html("span", { class: `badge ${status}` }, STATUS_LABELS[status]),
      html("h4", {}, `${i + 1}. ${QUESTIONS[name]} `, html("span", { class: "muted" }, name)),
      paragraph(withCommands(detail)),
    ),
  );
  return panel(
    "checks",
    "The ten checks",
    html("h3", {}, "Does the file agree with itself?"),
    html("p", { class: "muted" }, "A ceremony has an opening record, which fixes the rules, and then a draw record. ",
      "These six checks catch an edited file, but a forger who starts afresh can pass them all."),
    html("ol", { class: "checks" }, items.slice(0, 6)),
    html("h3", {}, "Does it agree with the outside world?"),
    html("p", { class: "muted" }, "These need something that you know from elsewhere. Not proven does not mean false."),
    html("ol", { class: "checks", start: 7 }, items.slice(6)),
  );
}

export function factsPanel({ state, facts }) {
  const { opening, closing, commitment, seeds, seats, rule, units } = facts;
  const code = (text) => html("code", {}, isolated(text));
  const seedOf = (i) => state === "drawn" && [html("br"), code(seeds[i])];
  const rows = [
    ["Title", isolated(opening.title)],
    ["Seats", `${counted(seats, "seat")} among ${counted(units, "unit")}`],
    ["Rule", RULES[rule]],
    ["Opened", readableTime(opening.time)],
    ["Draw set for", readableTime(opening.draw_at)],
    closing && [state === "drawn" ? "Drawn" : "Cancelled", readableTime(closing.time)],
    state === "cancelled" && ["Reason given", isolated(closing.reason)],
    ...opening.sources.map((source, i) => [`Seed ${i + 1}`, describeSource(source), seedOf(i)]),
    ["Commitment", code(commitment)],
    ["Signer key", code(opening.signer)],
  ];
  const pairs = rows.filter(Boolean).flatMap(([term, ...value]) => [html("dt", {}, term), html("dd", {}, ...value)]);
  return panel("facts", "What the file says", html("dl", { class: "facts" }, pairs));
}

const WORDINGS = {
  open: (report) => ({
    tone: "unproven",
    heading: "Announced, but not drawn",
    body: [paragraph("This file announces a lottery and awards no seats. No check failed."), ...undrawnAdvice(report)],
  }),
  cancelled: (report) => ({
    tone: "unproven",
    heading: "Cancelled: no seats were awarded",
    body: [
      paragraph("This file records that the lottery was called off. No check failed."),
      paragraph("An organiser who has seen the seed could cancel to avoid its result."),
      ...undrawnAdvice(report),
    ],
  }),
  drawn: ({ checks }) => {
    const unproven = unprovenNames(checks);
    const grounded = unproven.every((name) => name === "only-draw");
    return {
      tone: grounded ? "pass" : "unproven",
      heading: `The draw replays, ${grounded ? "and matches what you supplied" : "but is not proven fair"}`,
      body: [
        paragraph("The published seats follow exactly from the table and the seed in this file."),
        grounded && paragraph("The rest is as sure as what you supplied, which must come from outside this file."),
        ...gaps(unproven),
      ],
    };
  },
};

function failure({ checks }) {
  const failed = checks.flatMap(({ status, detail }, i) => (status === "fail" ? [`Check ${i + 1}: ${detail}`] : []));
  return {
    tone: "fail",
    heading: "This transcript fails verification",
    body: [bullets(failed), paragraph("Do not rely on it. First make sure of the file, and of anything you typed.")],
  };
}

function undrawnAdvice({ checks, overview, pinnedSeedsFault }) {
  const aboutTheOpening = (name) => name === "signer" || name === "prior-commitment" || name === "only-draw";
  let advice = "If the seeds have appeared, add them above to see the result that they give.";
  if (overview) advice = "The result below comes from the seeds you supplied. Nobody has signed it.";
  if (pinnedSeedsFault) advice = `No result can be computed from the seeds you supplied. ${pinnedSeedsFault}`;
  return [paragraph(advice), ...gaps(unprovenNames(checks).filter(aboutTheOpening))];
}

function unprovenNames(checks) {
  return checks.filter(({ status }) => status === "unproven").map(({ name }) => name);
}

function gaps(names) {
  return [paragraph(html("strong", {}, "Not proven here:")), bullets(names.map((name) => CLAIMS[name]))];
}

function tally(checks) {
  const count = (wanted) => checks.filter(({ status }) => status === wanted).length;
  const text = `${count("pass")} passed, ${count("fail")} failed, ${count("unproven")} not proven. `;
  return html("p", { class: "muted" }, text, html("a", { href: "#checks" }, "See the ten checks."));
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

function paragraph(...children) {
  return html("p", {}, ...children);
}

function bullets(lines) {
  return html("ul", {}, lines.map((line) => html("li", {}, line)));
}
