// A draw of places: the rules in full, the order, and a way to find one's own entry.

import { bullets, factList, html, isolated, panel, paragraph } from "../dom.mjs";
import { counted } from "../../errors.mjs";
import { grouped, pagedTable, searchField } from "./paging.mjs";
import { isHex } from "../../shapes.mjs";
import { tidyHex } from "../../unicode.mjs";
import { unsignedWarning } from "./verdict.mjs";

const CODE_DIGITS_SHOWN = 12;

export function rankingPanels(report, job) {
  return [termsPanel(report), orderPanel(report, job)];
}

function termsPanel({ facts, overview }) {
  const { places, entrants, tiers, tickets, reserves, caps } = facts;
  const given = (stage) => (overview ? ` (${grouped(overview.given.get(stage) ?? 0)} given)` : "");
  const reserve = ({ column, value, places: held }, stage) => [
    `Reserve ${stage + 1}: ${counted(held, "place")} for `,
    ...(column === null ? ["anyone"] : thoseWith(column, value)),
    given(stage),
  ];
  const cap = ({ column, value, most }) => [
    `At most ${counted(most, "place")} for `,
    ...(value === null ? ["each ", isolated(column)] : thoseWith(column, value)),
  ];
  const tier = ([number, count]) => `Tier ${number}: ${counted(count, "entrant")}`;
  const holding = ([held, count]) => `${counted(count, "entrant")} with ${counted(held, "ticket")}`;
  const explained = (words, items) => [words, bullets(items)];
  return panel(
    "terms",
    "The rules",
    factList([
      ["Places", `${counted(places, "place")} for ${counted(entrants, "entrant")}`],
      ["Tiers", tiers.length > 1 ? explained("A lower tier goes before a higher one.", tiers.map(tier)) : "none"],
      ["Tickets", tickets.length > 1 ? explained("More tickets give a better chance.", tickets.map(holding)) : "equal"],
      ["Reserves", reserves.length > 0 ? explained("These are filled first, in turn.", reserves.map(reserve)) : "none"],
      ["Caps", caps.length > 0 ? bullets(caps.map(cap)) : "none"],
    ]),
  );
}

function thoseWith(column, value) {
  return ["those whose ", isolated(column), " is ", isolated(value)];
}

function orderPanel({ state, facts, overview }, job) {
  const isPrivate = facts.names === "coded";
  const search = searchField("search", isPrivate ? "Or find a code" : "Find an entrant");
  const table = pagedTable({
    label: "Each entrant",
    noun: "entrants",
    nameHeading: isPrivate ? "Code begins" : "Entrant",
    columns: columnsOf(facts, overview),
    ask: async (page) => {
      const { total, rows } = await job.ask("table", { ...page, query: search.input.value });
      const shortened = (row) => ({ ...row, name: row.name.slice(0, CODE_DIGITS_SHOWN) });
      return { total, rows: isPrivate ? rows.map(shortened) : rows };
    },
  });
  search.input.addEventListener("input", table.refresh);
  const finding = [isPrivate && privateFinder(facts, state, job), search.element, table.element];
  if (!overview) return panel("listed", "The list", finding);
  const unfilled = facts.places - overview.placed;
  return panel(
    "ranking",
    state === "drawn" ? "The places" : "The places that your seeds would give",
    state !== "drawn" && unsignedWarning(),
    paragraph(
      `${counted(overview.placed, "entrant")} got a place, and the waiting list has ${grouped(overview.waiting)}. `,
      unfilled > 0 && `${counted(unfilled, "place")} went unfilled. `,
      "Rank is the order of the draw. ",
      facts.reserves.length + facts.caps.length > 0 && "A reserve or a cap can give a place to someone further down. ",
      "Later withdrawals are not shown.",
    ),
    finding,
  );
}

function columnsOf({ tiers, tickets, columns, reserves }, overview) {
  const result = ({ stage, waiting }) => {
    const unbroken = { class: "unbroken" };
    if (stage === null) return html("span", unbroken, `Waiting, no. ${grouped(waiting)}`);
    return html("strong", unbroken, stage < reserves.length ? `Place, reserve ${stage + 1}` : "Place");
  };
  return [
    overview && { heading: "Rank", of: ({ rank }) => grouped(rank) },
    overview && { heading: "Result", words: true, of: result },
    tiers.length > 1 && { heading: "Tier", of: ({ tier }) => tier },
    tickets.length > 1 && { heading: "Tickets", of: (row) => grouped(row.tickets) },
    ...columns.map((heading, i) => ({ heading, words: true, of: ({ values }) => isolated(values[i] ?? "") })),
  ];
}

function privateFinder(facts, state, job) {
  const [name, salt] = [searchField("own-name", "Your name, as on the receipt"), searchField("own-salt", "Your salt")];
  const answer = html("div", { id: "own-entry", role: "status" });
  const form = html(
    "form",
    { autocomplete: "off" },
    paragraph("Names are private. Your receipt has a salt, a secret that opens your entry. Neither leaves this device."),
    name.element,
    salt.element,
    html("div", { class: "controls" }, html("button", {}, "Find my entry")),
    answer,
  );
  const say = (tone, ...words) => answer.replaceChildren(html("p", { class: `notice ${tone}` }, ...words));
  form.addEventListener("input", () => answer.replaceChildren());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const digits = tidyHex(salt.input.value).replaceAll("-", "");
    if (!isHex(digits, 32)) return say("unproven", "A salt is 32 digits, each 0 to 9 or a to f.");
    const entry = await job.ask("open", { name: name.input.value, salt: digits });
    if (entry) return say("", ...standingOf(entry, facts, state));
    return say(
      "unproven",
      "No entry has that name and salt. Capitals and accents count. ",
      "If both are as on your receipt, and it is for this draw, you are not on this list: tell the organiser.",
    );
  });
  return form;
}

function standingOf({ name, tier, tickets, values, rank, stage, waiting }, { entrants, columns }, state) {
  const queued = `number ${grouped(waiting)} on the waiting list. `;
  const drawn = stage === null ? `You are ${queued}` : "You got a place. ";
  const unsigned = `This file awards nothing. With your seeds, you would ${stage === null ? `be ${queued}` : "get a place. "}`;
  const outcome = state === "drawn" ? drawn : unsigned;
  return [
    html("strong", {}, "You are on the list. ", rank && outcome),
    rank && `Your rank ${state === "drawn" ? "is" : "would be"} ${grouped(rank)} of ${grouped(entrants)}. `,
    `You are in tier ${tier}, with ${counted(tickets, "ticket")}. `,
    ...values.map((value, i) => value !== null && ["Your ", isolated(columns[i]), " is ", isolated(value), ". "]),
    `Your code begins ${name.slice(0, CODE_DIGITS_SHOWN)}.`,
  ];
}
