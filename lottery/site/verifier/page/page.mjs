// The page: read the inputs, verify in a worker, and show the report until any input changes.

import { allocationPanel } from "./allocation.mjs";
import { withCommands } from "./dom.mjs";
import { counted } from "../errors.mjs";
import { Job } from "./job.mjs";
import { picturePanel } from "./picture.mjs";
import { relayPanel } from "./relay.mjs";
import { checksPanel, factsPanel, verdictNotice } from "./verdict.mjs";

// A text box takes seconds to lay out megabytes, so a longer paste is kept aside like a file.
const LONGEST_SHOWN_PASTE = 50_000;

const byId = (id) => document.getElementById(id);
const workerUrl = URL.createObjectURL(new Blob([byId("worker-source").textContent], { type: "text/javascript" }));

let transcript = null;
let job = null;

function clearReport(status) {
  job?.stop();
  job = null;
  byId("report").replaceChildren();
  byId("problem").hidden = byId("progress").hidden = true;
  byId("status").textContent = status;
}

function showProblem(message) {
  clearReport("No verdict.");
  byId("problem").replaceChildren(...withCommands(message));
  byId("problem").hidden = false;
}

function showProgress({ done, total }) {
  byId("progress").value = done / total;
}

function showReport(report) {
  const { facts, overview } = report;
  const sections = [
    verdictNotice(report),
    facts && factsPanel(report),
    checksPanel(report),
    facts && relayPanel(report),
    overview && picturePanel(report, job),
    overview && allocationPanel(report, job),
  ];
  byId("progress").hidden = true;
  byId("status").textContent = `Finished checking ${transcript.label}.`;
  byId("report").replaceChildren(...sections.filter(Boolean));
  byId("verdict").focus();
}

function typedPins() {
  const typed = (id) => byId(id).value.trim();
  const lines = (id) => byId(id).value.split("\n").filter((line) => line.trim() !== "");
  const quorum = typed("quorum") || "1";
  return {
    signer: typed("signer") || null,
    commitment: typed("commitment") || null,
    seeds: lines("seeds"),
    witnesses: lines("witnesses"),
    quorum: /^[0-9]+$/.test(quorum) ? Number(quorum) : NaN,
  };
}

async function run() {
  if (!transcript) return showProblem("Choose a transcript, or paste one, first.");
  clearReport(`Checking ${transcript.label}…`);
  byId("progress").removeAttribute("value");
  byId("progress").hidden = false;
  try {
    job = new Job(workerUrl, showProgress);
    showReport(await job.ask("verify", { file: transcript.file, pins: typedPins() }));
  } catch (error) {
    showProblem(error.message);
  }
}

function useChosenFile() {
  const [file] = byId("file").files;
  byId("pasted").value = "";
  transcript = file ? { file, label: file.name } : null;
  if (file) run();
  else clearReport("");
}

function useText(text) {
  byId("file").value = "";
  const label = `the pasted text (${counted(text.length, "character")})`;
  transcript = text.trim() ? { file: new Blob([text]), label } : null;
}

byId("inputs").addEventListener("submit", (event) => {
  event.preventDefault();
  run();
});
byId("inputs").addEventListener("input", () => {
  clearReport(byId("status").textContent && "The inputs have changed. Press Verify.");
});
byId("file").addEventListener("change", useChosenFile);
byId("file").addEventListener("cancel", () => {
  // Choosing the same path again counts as a cancel, although the file's contents may be new.
  if (byId("file").files.length > 0) useChosenFile();
});
byId("pasted").addEventListener("input", () => useText(byId("pasted").value));
byId("pasted").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (text.length <= LONGEST_SHOWN_PASTE) return;
  event.preventDefault();
  byId("pasted").value = "";
  useText(text);
  run();
});

// The whole window takes a drop: a near miss would otherwise make the browser leave the page for the file.
addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  byId("drop-zone").classList.add("dragging");
});
addEventListener("dragleave", () => byId("drop-zone").classList.remove("dragging"));
addEventListener("drop", (event) => {
  const { files } = event.dataTransfer;
  byId("drop-zone").classList.remove("dragging");
  if (files.length === 0) return;
  event.preventDefault();
  if (files.length > 1) return showProblem("Drop one transcript at a time.");
  byId("file").files = files;
  useChosenFile();
});
