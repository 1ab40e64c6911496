// The verdict, in words for a lay reader: what is proven, what it assumes, and what would prove more.

import { bullets, html, isolated, paragraph, withCommands } from "../dom.mjs";

const CLAIMS = {
  seeds: "that drand really produced the seed",
  signer: "that the organiser made this file",
  "prior-commitment": "that the rules were fixed before the seed was known",
  "seed-origin": "that the seed was out of the organiser's hands",
  "only-draw": "that no other draw was held and discarded",
};
const ABOUT_THE_OPENING = ["signer", "prior-commitment", "only-draw"];
const ABOUT_WHAT_WAS_TYPED = ["signer", "prior-commitment", "seed-origin"];
const SEEN_IN_PUBLIC = ["dice", "numbers", "text"];
const LONGEST_TITLE = 80;

export function verdictNotice(report, given) {
  const { tone, heading, body } = report.valid ? WORDINGS[report.state](report, given) : failure(report);
  const attributes = { id: "verdict", class: `notice ${tone}`, tabindex: -1, "aria-labelledby": "verdict-heading" };
  const warnings = report.warnings.map((warning) => paragraph(html("strong", {}, "Warning: "), warning));
  return html(
    "section",
    attributes,
    html("h2", { id: "verdict-heading" }, heading),
    tally(report.checks),
    warnings,
    report.facts && titleOf(report.facts.opening),
    body,
    report.valid && assumptions(report),
  );
}

/** The organiser wrote the title, so it must not pass for the verdict or crowd it out. */
function titleOf({ title }) {
  const letters = [...title];
  const shown = letters.length > LONGEST_TITLE ? `${letters.slice(0, LONGEST_TITLE).join("")}…` : title;
  return html("p", { id: "title" }, "The organiser's title: ", html("q", {}, isolated(shown)));
}

export function unsignedWarning() {
  return paragraph(html("span", { class: "badge unproven" }, "Unsigned"), " This is not an official result.");
}

const WORDINGS = {
  open: (report, given) => {
    const since = { draw: "made", cancel: "cancelled" }[report.loggedEnding];
    const news = since
      ? `The log shows that the draw has since been ${since}. Ask the organiser for the newer transcript.`
      : "It cannot show whether the draw has been made since.";
    return {
      tone: "unproven",
      heading: since ? `Out of date: the draw has since been ${since}` : "Announced, but not drawn in this file",
      body: [paragraph(`This file announces a draw, and awards nothing. ${news}`), ...undrawnAdvice(report, given)],
    };
  },
  cancelled: (report, given) => ({
    tone: "unproven",
    heading: "Cancelled: nothing was awarded",
    body: [
      paragraph("This file records that the draw was called off."),
      paragraph("An organiser who has seen the seed could cancel to avoid its result."),
      ...undrawnAdvice(report, given),
    ],
  }),
  drawn: (report, given) => {
    const { kind, input } = report.facts;
    const follows = `The result on this page follows exactly from the ${input}, the rules and the seed.`;
    const compare = paragraph(
      "What the organiser's site or letter told you was not checked. ",
      link(kind === "seats" ? "allocation" : "ranking", "Compare it with the result here."),
    );
    if (report.proven) {
      const claim = "If what is assumed below is true, the organiser had no further say in it.";
      const body = [paragraph(`${follows} ${claim}`), compare];
      if (report.warnings.length > 0) return { tone: "unproven", heading: "The checks passed, with a warning", body };
      return { tone: "pass", heading: "All ten checks passed", body };
    }
    const steps = nextSteps(report, given);
    return {
      tone: "unproven",
      heading: `The draw replays, but is not ${steps.length > 0 ? "yet " : ""}proven fair`,
      body: [paragraph(follows), compare, ...listed("To prove more", steps), ...gaps(report, Object.keys(CLAIMS), steps)],
    };
  },
};

function failure({ checks, commitment }) {
  const failed = checks.map((check, i) => ({ ...check, number: i + 1 })).filter(({ status }) => status === "fail");
  const only = (names) => failed.every(({ name }) => names.includes(name));
  const ending = (heading, advice) => {
    const reasons = bullets(failed.map(({ number, detail }) => `Check ${number}: ${detail}`));
    const evidence = "save the files, and take them to a witness or an auditor. Do not rely on this result.";
    return { tone: "fail", heading, body: [reasons, paragraph(`${advice} ${evidence}`)] };
  };
  if (!commitment) return ending("This transcript cannot be read", "Download it again. If it still fails,");
  if (only(ABOUT_WHAT_WAS_TYPED)) {
    return ending("This draw does not match what you typed", "Check your typing, letter by letter. If it is right,");
  }
  if (only(["only-draw"])) {
    return ending("The log does not bear this draw out", "Make sure that it is this organiser's whole log. If it is,");
  }
  return ending("This transcript fails verification", "Make sure of the files, and of anything you typed. Then");
}

function undrawnAdvice(report, given) {
  const { overview, pinnedSeedsFault } = report;
  let advice = ["If the seeds have appeared, ", link("seeds", "add them"), " to see the result that they give."];
  if (overview) advice = "The result below comes from the seeds you supplied. Nobody has signed it.";
  if (pinnedSeedsFault) advice = `No result can be computed from the seeds you supplied. ${pinnedSeedsFault}`;
  const steps = nextSteps(report, given);
  return [paragraph(advice), ...listed("To prove more", steps), ...gaps(report, ABOUT_THE_OPENING, steps)];
}

/** What the reader has not supplied yet, and could. */
function nextSteps({ state, checks, facts: { opening } }, { pins, hasLog }) {
  const isOpen = (name) => checks.some((check) => check.name === name && check.status === "unproven");
  const seen = opening.sources.filter(({ kind }) => SEEN_IN_PUBLIC.includes(kind));
  const unwitnessed = !opening.witnesses?.length;
  const steps = [
    isOpen("signer") &&
      (opening.event
        ? [link("notice", "Type the notice"), " from the official announcement."]
        : [link("signer", "Type the signer key"), ", from an official source. This draw has no notice."]),
    !hasLog && [link("file", "Add the log"), ", the organiser's list of all its draws."],
    state === "drawn" && isOpen("seed-origin") && pins.seeds.length < seen.length &&
      [link("seeds", "Type the seed"), ", such as the dice rolls, as you saw it appear."],
    isOpen("prior-commitment") && unwitnessed && !pins.commitment &&
      [link("commitment", "Type the commitment"), ", if you noted it before the draw. No witness was named."],
  ];
  return steps.filter(Boolean);
}

/** With nothing left for the reader to supply, each gap comes with its cause. */
function gaps({ checks }, names, steps) {
  const open = checks.filter(({ name, status }) => status === "unproven" && names.includes(name));
  const explained = ({ name, detail }) => [CLAIMS[name], ...(steps.length > 0 ? [] : withCommands(`. ${detail}`))];
  return listed("Not proven here", open.map(explained));
}

function assumptions({ assumes }) {
  const fromSite = document.body.dataset.home === "site";
  const ownHonesty = ["This page is honest. It came from the draw's own site: ", link("elsewhere", "get one elsewhere"), "."];
  const items = [...assumes.map(withCommands), ...(fromSite ? [ownHonesty] : [])];
  return html("div", { id: "assumes" }, listed("What this assumes", items));
}

function tally(checks) {
  const count = (wanted) => checks.filter(({ status }) => status === wanted).length;
  const text = `${count("pass")} passed, ${count("fail")} failed, ${count("unproven")} not proven. `;
  return html("p", { id: "tally" }, text, link("checks", "See the checks."));
}

function listed(heading, items) {
  return items.length > 0 ? [html("h3", {}, heading), bullets(items)] : [];
}

function link(id, words) {
  return html("a", { href: `#${id}` }, words);
}
