// The page: gather the inputs, verify in a worker, and show the report until any input changes.

import { clearReport, showAside, showProblem, showProgress, showReport } from "./display.mjs";
import { byId, html } from "./dom.mjs";
import { counted } from "../errors.mjs";
import { Files } from "./files.mjs";
import { Job } from "./job.mjs";
import { typedCount } from "../pins.mjs";
import { download, linkedCeremony } from "./site.mjs";

// A text box takes seconds to lay out megabytes, so a longer paste is kept aside like a file.
const LONGEST_SHOWN_PASTE = 50_000;
const CHANGED = "The inputs have changed. Press Verify.";

const workerUrl = URL.createObjectURL(new Blob([byId("worker-source").textContent], { type: "text/javascript" }));
const files = new Files(byId("held"), () => {
  stop(files.transcript ? CHANGED : "");
  byId("file").focus();
});

let job = null;
/** The download under way: `{controller, quietly}`. It ends by verifying with whatever is typed by then. */
let fetching = null;

function stop(status) {
  job?.stop();
  job = null;
  clearReport(status);
}

/** Only what the user typed is a pin. */
function typedPins() {
  const typed = (id) => byId(id).value.trim() || null;
  const lines = (id) => byId(id).value.split("\n").filter((line) => line.trim() !== "");
  return {
    notice: typed("notice"),
    signer: typed("signer"),
    commitment: typed("commitment"),
    seeds: lines("seeds"),
    own_secrets: lines("own-secrets"),
    witnesses: lines("witnesses"),
    quorum: typedCount(typed("quorum")),
  };
}

/** A run that the user did not ask for goes `quietly`: it leaves them at the notice. */
async function run({ quietly = false } = {}) {
  stop("Checking…");
  const { transcript, log } = files;
  if (!transcript) return showProblem(log ? "That is the log. Now add the transcript." : "Choose a transcript first.");
  showProgress({ step: "read" });
  if (!quietly) byId("working").scrollIntoView({ block: "nearest" });
  try {
    const pins = typedPins();
    job = new Job(workerUrl, showProgress);
    const report = await job.ask("verify", { file: transcript.blob, log: log?.blob, pins });
    if (transcript.linkedAs && report.commitment && report.commitment !== transcript.linkedAs) {
      throw new Error("The site gave the transcript of another ceremony than the one in its link. Tell the organiser.");
    }
    showReport(report, { pins, hasLog: Boolean(log) }, job);
    if (quietly) return byId("status").replaceChildren();
    byId("verdict").focus({ preventScroll: true });
    byId(byId("aside").hidden ? "verdict" : "aside").scrollIntoView();
  } catch (error) {
    showProblem(error.message);
  }
}

async function useFiles(offered) {
  leaveSite();
  stop("");
  const { taken, refusals } = await files.take(offered);
  showAside(refusals);
  if (taken && (files.transcript || refusals.length === 0)) run();
}

function useChosen(list) {
  const offered = [...list].map((blob) => ({ blob, label: blob.name }));
  byId("pasted").value = "";
  if (offered.length > 0) useFiles(offered);
}

function usePasted(text) {
  files.set("transcript", null);
  useFiles([{ blob: new Blob([text]), label: `The pasted text (${counted(text.length, "character")})` }]);
}

function showLinked(...words) {
  byId("linked").replaceChildren(...words);
  byId("linked").hidden = false;
}

/** The links save the very bytes that were checked: asked again, the site could give others. */
function showFetched() {
  const saving = (kind) => html("a", { href: files[kind].url, download: files[kind].filename }, kind);
  const keep = ["You can save the ", saving("transcript"), " and the ", saving("log"), "."];
  showLinked("This site gave the files. ", ...keep);
}

function leaveSite() {
  fetching?.controller.abort();
  fetching = null;
  byId("linked").hidden = true;
  byId("own-files").hidden = false;
}

async function useSite() {
  const controller = new AbortController();
  try {
    const commitment = linkedCeremony();
    if (!commitment) return;
    leaveSite();
    stop("");
    showAside([]);
    byId("pasted").value = "";
    for (const kind of ["transcript", "log"]) files.set(kind, null);
    fetching = { controller, quietly: true };
    byId("own-files").hidden = true;
    showLinked("Fetching the draw's files from this site.");
    const get = (kind) => download(kind, commitment, controller.signal, showProgress);
    const transcript = await get("transcript");
    const log = await get("log").catch((error) => error);
    if (controller.signal.aborted) return;
    const { quietly } = fetching;
    fetching = null;
    files.set("transcript", { ...transcript, linkedAs: commitment });
    if (log instanceof Error) {
      leaveSite();
      showAside([log.message]);
    } else {
      files.set("log", log);
      showFetched();
    }
    // Someone who is half way through the notice presses Verify when they are done.
    if (quietly && byId("notice").value !== "") stop("Press Verify when you have typed the notice.");
    else run({ quietly });
  } catch (error) {
    if (controller.signal.aborted) return;
    leaveSite();
    stop("");
    showProblem(error.message);
  }
}

byId("inputs").addEventListener("submit", (event) => {
  event.preventDefault();
  if (fetching) fetching.quietly = false;
  else if (byId("pasted").value.trim()) usePasted(byId("pasted").value);
  else run();
});
byId("inputs").addEventListener("input", () => fetching || stop(byId("status").textContent && CHANGED));
// The notice is one line. Its box has two so that a phone shows all of it.
byId("notice").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  byId("inputs").requestSubmit();
});
byId("file").addEventListener("change", () => {
  useChosen(byId("file").files);
  // The same path may be chosen again, with new contents.
  byId("file").value = "";
});
byId("pasted").addEventListener("input", () => files.set("transcript", null));
byId("pasted").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (text.length <= LONGEST_SHOWN_PASTE) return;
  event.preventDefault();
  byId("pasted").value = "";
  usePasted(text);
});

// The whole window takes a drop: a near miss would otherwise make the browser leave the page for the file.
addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  byId("drop-zone").classList.add("dragging");
});
addEventListener("dragleave", () => byId("drop-zone").classList.remove("dragging"));
addEventListener("drop", (event) => {
  byId("drop-zone").classList.remove("dragging");
  if (event.dataTransfer.files.length === 0) return;
  event.preventDefault();
  useChosen(event.dataTransfer.files);
});

// A link within the page must leave the address alone, as that names the ceremony.
addEventListener("click", (event) => {
  const link = event.target.closest?.('a[href^="#"]');
  if (!link) return;
  event.preventDefault();
  const target = byId(link.hash.slice(1));
  target.closest("details")?.setAttribute("open", "");
  if (target.tabIndex < 0) target.tabIndex = -1;
  target.focus({ preventScroll: true });
  (target.closest(".field") ?? target).scrollIntoView();
});
addEventListener("hashchange", useSite);
useSite();
