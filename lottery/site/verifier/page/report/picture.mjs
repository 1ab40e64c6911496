// The picture of the draw: the fractions of seats laid end to end, and the comb that falls on them.

import { html, isolated, panel, svg } from "../dom.mjs";
import { counted } from "../../errors.mjs";
import { pager } from "./paging.mjs";

const CELLS_A_PAGE = 6;
const NARROWEST_LABELLED = 0.11;
const THINNEST_HIT = 0.01;
const BAR = { y: 20, height: 34 };

export function picturePanel({ state, facts, overview }, job) {
  const heading = state === "drawn" ? "How the draw fell" : "How the draw would fall";
  const { drawnSeats, offset, tooth } = overview;
  if (drawnSeats === 0) {
    return panel("picture", heading, html("p", {}, "All expected seats are whole, so nothing was left to chance."));
  }
  const line = html("ol", { class: "line" });
  const pages = pager("teeth", CELLS_A_PAGE, async (first) => {
    const cells = await job.ask("cells", { first, size: CELLS_A_PAGE });
    line.replaceChildren(...cells.map((cell) => drawCell(cell, tooth)));
    return drawnSeats;
  });
  pages.show(0);
  return panel(
    "picture",
    heading,
    html(
      "p",
      {},
      "Each unit first gets the whole part of its expected seats. ",
      `That settles ${counted(facts.seats - drawnSeats, "seat")} and leaves ${counted(drawnSeats, "seat")} to chance. `,
      "The fractions left over are laid end to end, in an order shuffled by the seed. Each bar below is one seat's length of that line.",
    ),
    html(
      "p",
      {},
      "A comb is laid on the line, with its teeth exactly one seat apart, and the seed slides it along. ",
      "Each unit that a tooth hits gets one more seat, so a longer stretch has a better chance.",
    ),
    html(
      "p",
      { class: "legend muted" },
      html("span", { class: "tooth" }, "a tooth of the comb"),
      html("span", { class: "hit" }, "hit by this tooth: rounded up"),
      html("span", { class: "elsewhere" }, "hit by the tooth before or after"),
      html("span", { class: "missed" }, "missed: rounded down"),
    ),
    line,
    pages.element,
    html(
      "p",
      { class: "muted" },
      "The comb slides in equal steps, and a tooth is drawn in the middle of its step. How far it slid, the offset, is ",
      html("code", {}, offset),
      " of a seat.",
    ),
  );
}

function drawCell({ number, pieces, winner }, tooth) {
  const x = percent(tooth);
  const comb = svg(
    "g",
    { class: "comb" },
    svg("line", { x1: 0, x2: "100%", y1: 5, y2: 5 }),
    svg("line", { x1: x, x2: x, y1: 5, y2: BAR.y }),
    svg("circle", { cx: x, cy: BAR.y + 1, r: 4.5 }),
  );
  // A boundary would paint over a hit that is only a sliver wide.
  const isSliver = (piece) => piece?.struck && piece.to - piece.from < THINNEST_HIT;
  const parted = pieces.filter((piece, i) => piece.begins && !isSliver(piece) && !isSliver(pieces[i - 1]));
  const struckLast = pieces.toSorted((a, b) => a.struck - b.struck);
  return html(
    "li",
    {},
    html(
      "p",
      {},
      `Tooth ${number.toLocaleString("en")} hits `,
      html("strong", {}, isolated(winner.name)),
      html("span", { class: "muted" }, `, whose chance was ${winner.chance}`),
    ),
    svg("svg", { "aria-hidden": true }, struckLast.map(drawStretch), parted.map(drawBoundary), comb),
  );
}

/** A nested svg, because it clips a long name to its own stretch. A bar bears no name but that of its caption. */
function drawStretch({ name, units, from, to, hit, struck }) {
  const width = struck ? Math.max(to - from, THINNEST_HIT) : to - from;
  const tone = struck ? "stretch hit" : hit ? "stretch elsewhere" : "stretch";
  return svg(
    "svg",
    { class: tone, x: percent(from), width: percent(width), ...BAR },
    svg("title", {}, units > 1 ? `${counted(units, "unit")}, too small to draw apart` : name),
    svg("rect", { width: "100%", height: "100%" }),
    struck && width >= NARROWEST_LABELLED && svg("text", { x: 5, y: 22 }, shortened(name, width)),
  );
}

function drawBoundary({ from, struck }) {
  const x = percent(from);
  return svg("line", { class: struck ? "boundary hit" : "boundary", x1: x, x2: x, y1: BAR.y, y2: BAR.y + BAR.height });
}

/** A cell is at least 15rem wide, which holds about 30 letters. */
function shortened(name, width) {
  const letters = [...name];
  const room = Math.floor(30 * width);
  return letters.length <= room ? name : `${letters.slice(0, room - 1).join("")}…`;
}

function percent(fraction) {
  return `${(100 * fraction).toFixed(3)}%`;
}
