// The table of seats, paged and searchable.

import { html, isolated, pager, panel } from "./dom.mjs";

const ROWS_A_PAGE = 60;
const LUCK = { up: "up", down: "down", exact: "no need" };

export function allocationPanel({ state }, job) {
  const signed = state === "drawn";
  const search = html("input", { id: "search", type: "search", autocomplete: "off" });
  const body = html("tbody");
  const pages = pager("units", ROWS_A_PAGE, async (first) => {
    const { total, rows } = await job.ask("table", { query: search.value, first, size: ROWS_A_PAGE });
    body.replaceChildren(...rows.map(tableRow));
    return total;
  });
  search.addEventListener("input", () => pages.show(0));
  pages.show(0);
  const numeric = ["Seats", "Expected seats", "Rounded", "Population", "Place in line"];
  const head = html(
    "tr",
    {},
    html("th", { scope: "col" }, "Unit"),
    numeric.map((heading) => html("th", { scope: "col", class: "number" }, heading)),
  );
  const scrolling = { class: "table-scroll", tabindex: 0, role: "region", "aria-label": "Seats of each unit" };
  return panel(
    "allocation",
    signed ? "The seats" : "The seats that your seeds would give",
    !signed && html("p", {}, html("span", { class: "badge unproven" }, "Unsigned"), " This is not an official result."),
    html("p", {}, "Expected seats are a unit's average over all possible draws. The lottery only rounds them."),
    html("div", { class: "controls" }, html("label", { for: "search" }, "Find a unit"), search),
    html("div", scrolling, html("table", {}, html("thead", {}, head), body)),
    pages.element,
  );
}

function tableRow({ name, population, expected, exact, luck, place, seats }) {
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, isolated(name)),
    html("td", { class: "number seats" }, grouped(seats)),
    html("td", { class: "number", title: `Exactly ${exact}` }, grouped(expected)),
    html("td", { class: "number" }, LUCK[luck]),
    html("td", { class: "number" }, grouped(population)),
    html("td", { class: "number" }, grouped(place)),
  );
}

function grouped(decimal) {
  return String(decimal).replace(/^[0-9]+/, (whole) => BigInt(whole).toLocaleString("en"));
}
