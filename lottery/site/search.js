// Narrows the list of ceremonies as the reader types. Without scripts the box stays hidden and the list is whole.

const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const rows = [...document.querySelectorAll("#ceremonies tbody tr")];
const texts = rows.map((row) => fold(`${row.textContent} ${row.dataset.commitment}`));
const box = document.querySelector("#search");

box.closest("search").hidden = false;
box.addEventListener("input", () => {
  const words = fold(box.value).split(/\s+/);
  rows.forEach((row, i) => (row.hidden = !words.every((word) => texts[i].includes(word))));
  const matches = rows.filter((row) => !row.hidden).length;
  document.querySelector("#matches").textContent = `${matches} of ${rows.length} shown`;
});
