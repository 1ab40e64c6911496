// What the page shows below its form: progress, a problem, or the report.

import { byId, withCommands } from "./dom.mjs";
import { checksPanel } from "./report/checks.mjs";
import { factsPanel } from "./report/facts.mjs";
import { rankingPanels } from "./report/ranking.mjs";
import { relayPanel } from "./report/relay.mjs";
import { seatsPanels } from "./report/seats.mjs";
import { verdictNotice } from "./report/verdict.mjs";

const PANELS = { seats: seatsPanels, ranking: rankingPanels };

const outOf = (done, total) => `${done.toLocaleString("en")} of ${total.toLocaleString("en")}`;
const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const STEPS = {
  read: () => "Reading the transcript",
  tickets: (done, total) => `Drawing tickets: ${outOf(done, total)}`,
  checks: () => "Comparing the result",
  log: (done, total) => (total > 0 ? `Replaying the log: entry ${outOf(done, total)}` : "Reading the log"),
  "fetch-transcript": (done) => `Downloading the transcript: ${megabytes(done)}`,
  "fetch-log": (done) => `Downloading the log: ${megabytes(done)}`,
};

export function clearReport(status) {
  byId("report").replaceChildren();
  byId("problem").hidden = byId("working").hidden = true;
  byId("status").textContent = status;
}

/** A reason why there is no verdict. */
export function showProblem(message) {
  clearReport("No verdict.");
  byId("problem").replaceChildren(...withCommands(message));
  byId("problem").hidden = false;
  byId("problem").scrollIntoView({ block: "nearest" });
}

/** Sentences on files that were not used, which stay beside whatever verdict the others give. */
export function showAside(sentences) {
  byId("aside").textContent = sentences.join(" ");
  byId("aside").hidden = sentences.length === 0;
  if (sentences.length > 0) byId("aside").scrollIntoView({ block: "nearest" });
}

export function showProgress({ step, done = 0, total = 0 }) {
  if (total > 0) byId("progress").value = done / total;
  else byId("progress").removeAttribute("value");
  byId("step").textContent = STEPS[step](done, total);
  byId("working").hidden = false;
}

/** `given` is what the user supplied: `{pins, hasLog}`. */
export function showReport(report, given, job) {
  const { facts } = report;
  const sections = [
    verdictNotice(report, given),
    facts && PANELS[facts.kind](report, job),
    facts && relayPanel(report),
    checksPanel(report),
    facts && factsPanel(report),
  ];
  clearReport("Finished.");
  byId("report").replaceChildren(...sections.flat().filter(Boolean));
}
