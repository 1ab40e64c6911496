// Long lists, one page at a time. The worker holds the rows.

import { html, isolated } from "../dom.mjs";

const ROWS_A_PAGE = 20;

/** Previous and Next buttons over a long list. `load(first)` shows up to `size` items and returns the total. */
export function pager(noun, size, load) {
  const previous = html("button", { type: "button" }, "Previous");
  const next = html("button", { type: "button" }, "Next");
  const place = html("span", { class: "muted", role: "status" });
  let first = 0;
  let total = 0;

  async function show(wanted) {
    first = wanted;
    total = await load(wanted);
    const [from, to, all] = [wanted + 1, Math.min(wanted + size, total), total].map((n) => n.toLocaleString("en"));
    place.textContent = total === 0 ? `No ${noun} match.` : `Showing ${noun} ${from} to ${to} of ${all}`;
    previous.hidden = next.hidden = total <= size;
    // A truly disabled button would drop the keyboard's focus on the last page.
    previous.setAttribute("aria-disabled", wanted === 0);
    next.setAttribute("aria-disabled", wanted + size >= total);
  }

  previous.addEventListener("click", () => first > 0 && show(first - size));
  next.addEventListener("click", () => first + size < total && show(first + size));
  return { element: html("div", { class: "controls" }, previous, next, place), show };
}

/**
 * A table of the rows that `ask({first, size})` gives. A column is `{heading, of(row), words}`, and is set as a
 * number unless it holds `words`. A row's `name` heads it.
 */
export function pagedTable({ label, noun, nameHeading, columns, ask }) {
  const shown = columns.filter(Boolean);
  const style = ({ words }) => ({ class: words ? "words" : "number" });
  const rowOf = (row) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, isolated(row.name)),
      shown.map((column) => html("td", style(column), column.of(row))),
    );
  const body = html("tbody");
  const pages = pager(noun, ROWS_A_PAGE, async (first) => {
    const { total, rows } = await ask({ first, size: ROWS_A_PAGE });
    body.replaceChildren(...rows.map(rowOf));
    return total;
  });
  pages.show(0);
  const headings = shown.map((column) => html("th", { scope: "col", ...style(column) }, isolated(column.heading)));
  const head = html("thead", {}, html("tr", {}, html("th", { scope: "col" }, nameHeading), headings));
  const scrolling = { class: "table-scroll", tabindex: 0, role: "region", "aria-label": label };
  const element = html("div", {}, html("div", scrolling, html("table", {}, head, body)), pages.element);
  return { element, refresh: () => pages.show(0) };
}

export function searchField(id, label) {
  const input = html("input", { id, type: "search", autocomplete: "off", autocapitalize: "off", spellcheck: false });
  return { input, element: html("div", { class: "field" }, html("label", { for: id }, label), input) };
}

export function grouped(decimal) {
  return String(decimal).replace(/^[0-9]+/, (whole) => BigInt(whole).toLocaleString("en"));
}
