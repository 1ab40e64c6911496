// The ten checks, each as a question.

import { html, panel, paragraph, withCommands } from "../dom.mjs";

const STATUS_LABELS = { pass: "✓ Passed", fail: "✗ Failed", unproven: "? Not proven" };

const QUESTIONS = {
  format: "Is the file well formed?",
  inputs: "Are the entries and rules those that were sealed?",
  signatures: "Are the records intact since they were signed?",
  timeline: "Are the stated times in order?",
  seeds: "Do the seeds fit their announced sources?",
  result: "Does the draw give the result in the file?",
  signer: "Is the key really the organiser's?",
  "prior-commitment": "Were the rules fixed before the seed was known?",
  "seed-origin": "Was the seed out of the organiser's hands?",
  "only-draw": "Was this the only draw?",
};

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
