// The list of draws: narrows it as the reader types, and sends a receipt's link on to its event's draw.

const rows = [...document.querySelectorAll("#ceremonies tbody tr")];

function offerSearch(box) {
  const texts = rows.map((row) => fold(`${row.textContent} ${row.dataset.also}`));
  box.closest("search").hidden = false;
  box.addEventListener("input", () => {
    // A pasted notice finds its event. The rest of it is for the checker.
    const words = fold(box.value.replace(/@[0-9a-f\s]*$/i, "")).split(" ");
    rows.forEach((row, i) => (row.hidden = !words.every((word) => texts[i].includes(word))));
    const matches = rows.filter((row) => !row.hidden).length;
    const advice = matches ? "" : ". To find a name, clear this box and open its draw.";
    document.querySelector("#matches").textContent = `${matches} of ${rows.length} shown${advice}`;
  });
}

/** The name and the salt stay after the #, which a browser never sends. */
function followReceipt() {
  const event = new URLSearchParams(location.hash.slice(1)).get("event");
  if (event === null) return;
  const row = rows.find((one) => one.dataset.event === event);
  if (row) return location.replace(row.querySelector("a").href + location.hash);
  // The link's own text is not shown, since anyone can write a link.
  const notice = document.querySelector("#receipt");
  notice.hidden = false;
  notice.textContent =
    "This site has no draw for the event in your link. It may not be published yet, or the link may be cut short. " +
    "Try again later, and ask the organiser if it is still missing.";
}

if (rows.length) offerSearch(document.querySelector("#search"));
addEventListener("hashchange", followReceipt);
followReceipt();
