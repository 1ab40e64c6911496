// Loads and searches the parts that pages/search_index.py writes.

const facts = JSON.parse(document.querySelector("#search-facts").textContent);
const MOST_SHOWN = 10;

/** A fault to tell the reader, in their words. */
class Trouble extends Error {}

function fetchPart(number) {
  const script = Object.assign(document.createElement("script"), { src: facts.parts[number][0] });
  return new Promise((resolve) => {
    script.onload = script.onerror = resolve;
    document.head.append(script);
  }).then(() => {
    script.remove();
    if (!script.contents) throw new Trouble("The list could not be loaded. Check your connection, and try again.");
    if (script.contents.state !== facts.state) throw new Trouble("This page is out of date. Load it again.");
    const { rows } = script.contents;
    return { rows, keys: rows.map(([name]) => (facts.codeDigits ? name : fold(name))) };
  });
}

// Only the last part is kept, so that a phone can search millions of rows.
let kept = null;

function loadPart(number) {
  if (kept?.number !== number) {
    const loading = (kept = { number, part: fetchPart(number) });
    loading.part.catch(() => kept === loading && (kept = null));
  }
  return kept.part;
}

const asRow = (cells) => Object.fromEntries(facts.fields.map((field, i) => [field, cells[i]]));
const lastPartWhere = (test) => Math.max(0, facts.parts.filter(([, first]) => test(first)).length - 1);

/** Return the row of the first of these codes that has one, or null. */
async function findCode(codes) {
  for (const code of codes) {
    const key = code.slice(0, facts.codeDigits);
    const { rows, keys } = await loadPart(lastPartWhere((first) => first <= key));
    if (keys.includes(key)) return { ...asRow(rows[keys.indexOf(key)]), code };
  }
  return null;
}

/** Return the first rows whose names start with the text, and whether there are `more`. */
async function findStart(text) {
  const found = [];
  let number = lastPartWhere((first) => first < text);
  do {
    const { rows, keys } = await loadPart(number);
    keys.forEach((key, i) => key.startsWith(text) && found.length <= MOST_SHOWN && found.push(rows[i]));
  } while (found.length <= MOST_SHOWN && facts.parts[++number]?.[1].startsWith(text));
  return { rows: found.slice(0, MOST_SHOWN).map(asRow), more: found.length > MOST_SHOWN };
}

/** Search every part for names that hold each word. `onPart` returns false once the answer is no longer wanted. */
async function findInside(text, onPart) {
  const words = text.split(" ");
  // Names that start with the text come first, then those that hold it as whole words.
  const groups = [[], [], []];
  for (let number = 0; number < facts.parts.length && onPart(number); number++) {
    const { rows, keys } = await loadPart(number);
    keys.forEach((key, i) => {
      if (!words.every((word) => key.includes(word))) return;
      const group = groups[key.startsWith(text) ? 0 : `${key} `.includes(` ${text} `) ? 1 : 2];
      if (group.length <= MOST_SHOWN) group.push(rows[i]);
    });
  }
  const found = groups.flat();
  return { rows: found.slice(0, MOST_SHOWN).map(asRow), more: found.length > MOST_SHOWN };
}
