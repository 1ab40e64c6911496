// Ask a public drand relay for a round. No other request leaves the page's own site, and only a click makes it.

import { html, panel, withCommands } from "../dom.mjs";
import { isDrand, isOnUnknownChain } from "../../drand.mjs";
import { isHex } from "../../shapes.mjs";

// verifier_page.py copies these into the page's Content-Security-Policy.
const RELAYS = [
  "https://api.drand.sh",
  "https://api2.drand.sh",
  "https://api3.drand.sh",
  "https://drand.cloudflare.com",
];
const TIMEOUT_MS = 10_000;

export function relayPanel({ state, checks, facts: { opening, seeds } }) {
  const isSettled = checks.some(({ name, status }) => name === "seeds" && status === "pass");
  if (isSettled || !opening.sources.some(isDrand)) return null;
  return panel(
    "relay",
    "Compare the seed with drand",
    html(
      "p",
      {},
      state === "drawn" ? "This page could not check drand's signature. " : "This file holds no seed. ",
      "You can ask a public relay what drand published. ",
      "The relay learns your address and the round you ask for. Nothing is sent until you press the button.",
    ),
    opening.sources.map((source, i) => isDrand(source) && relayControls(source, seeds[i], i)),
  );
}

function relayControls(source, seed, index) {
  const options = RELAYS.map((relay) => html("option", { value: relay }, new URL(relay).host));
  const choice = html("select", { id: `relay-${index}` }, options);
  const button = html("button", { type: "button" }, `Ask for round ${source.round}`);
  const answer = html("div", { class: "relay-answer", role: "status" });
  choice.addEventListener("change", () => answer.replaceChildren());
  button.addEventListener("click", async () => {
    const relay = choice.value;
    const host = new URL(relay).host;
    const waiting = html("p", { class: "muted" }, `Asking ${host}…`);
    answer.replaceChildren(waiting);
    // If a later click or choice has removed `waiting`, this late answer goes nowhere.
    waiting.replaceWith(describeAnswer(host, await fetchSignature(relay, source), seed, source));
  });
  const label = html("label", { for: choice.id }, "Relay");
  return html("div", {}, html("div", { class: "controls" }, label, choice, button), answer);
}

/** Return the round's signature, or null if the relay gives no usable answer. */
async function fetchSignature(relay, { chain, round }) {
  try {
    const options = { credentials: "omit", redirect: "error", signal: AbortSignal.timeout(TIMEOUT_MS) };
    const response = await fetch(`${relay}/${chain}/public/${round}`, options);
    const answer = await response.json();
    return response.ok && answer.round === round && isHex(answer.signature, 96) ? answer.signature : null;
  } catch {
    return null;
  }
}

function describeAnswer(host, signature, seed, source) {
  const notice = (tone, ...children) => html("p", { class: `notice ${tone}` }, ...children);
  if (signature === null) {
    return notice("unproven", `${host} gave no usable answer, which shows nothing. Try another relay.`);
  }
  const published = html("code", {}, signature);
  if (seed === undefined) {
    return notice("", `${host} says that the seed is `, published, ". Add it under Seeds to see its result.");
  }
  const option = isOnUnknownChain(source) ? " --drand-chain FILE" : "";
  const advice = withCommands(`For proof, run: lottery verify FILE${option}`);
  if (signature === seed) {
    return notice("", `${host} reports the same seed. That is the relay's word, and changes no check. `, advice);
  }
  const warning = html("strong", {}, `${host} reports a different seed: `);
  return notice("fail", warning, published, ". Do not rely on this result: either it or the relay is wrong. ", advice);
}
