// Each source's one valid spelling (protocol section 4), and the tidying of what a person types (section 10).

import { toHex, utf8 } from "./bytes.mjs";
import { sha256 } from "./crypto.mjs";
import { counted } from "./errors.mjs";
import { signOf } from "./expected.mjs";
import { isDecimal, isHex, isText, scaled } from "./shapes.mjs";
import { tidyHex, tidyText } from "./unicode.mjs";

const byValue = (a, b) => signOf(scaled(a) - scaled(b));

const KINDS = {
  dice: {
    wants: ({ count, sides }) => `${counted(count, "digit")} from ${sides === 6 ? "1 to 6" : "0 to 9"}`,
    fits: (seed, { count, sides }) => seed.length === count && (sides === 6 ? /^[1-6]*$/ : /^[0-9]*$/).test(seed),
    tidy: (typed) => typed.replace(/[\p{White_Space},;-]/gu, ""),
  },
  numbers: {
    wants: ({ count }) => `${counted(count, "number")} in ascending order, with no needless zeros or spaces`,
    fits: (seed, { count }) => {
      const numbers = seed.split(" ", count + 1);
      return numbers.length === count && numbers.every(isDecimal) && numbers.sort(byValue).join(" ") === seed;
    },
    tidy: (typed) => {
      const numbers = typed.split(/[\p{White_Space},;]/u).filter(Boolean).map(dropNeedlessZeros);
      return numbers.every(isDecimal) ? numbers.sort(byValue).join(" ") : typed;
    },
  },
  text: {
    wants: () => "text in NFC, with no control characters or stray spaces",
    fits: (seed) => isText(seed),
    tidy: tidyText,
  },
  secret: {
    wants: () => "the 64 lower-case hex digits whose hash was announced",
    fits: async (seed, source) => isHex(seed, 64) && toHex(await sha256(utf8(seed))) === source.sha256,
    tidy: tidyHex,
  },
  drand: {
    wants: () => "a drand signature of 96 lower-case hex digits",
    fits: (seed) => isHex(seed, 96),
    tidy: (typed) => tidyHex(signatureInRelayAnswer(typed) ?? typed),
  },
};

export function tidySeed(source, typed) {
  return KINDS[source.kind].tidy(typed);
}

/** Say why the seeds do not fit the sources, or return null. A drand seed is judged by its spelling alone. */
export async function seedsFault(sources, seeds) {
  if (seeds.length !== sources.length) {
    return `The opening calls for ${counted(sources.length, "seed")}, not ${seeds.length}.`;
  }
  for (const [i, source] of sources.entries()) {
    const { fits, wants } = KINDS[source.kind];
    if (!(await fits(seeds[i], source))) return `Seed ${i + 1} must be ${wants(source)}.`;
  }
  return null;
}

/** Return the places of the sources that the pins bind, in the pins' order, and the pins that are none of the seeds. */
export function bindSeeds(sources, seeds, pins) {
  const bound = new Set();
  const strangers = [];
  for (const pin of pins) {
    // Taken as typed, a text would have as many spellings as there are kinds of space.
    const fits = (source, seed) => seed === tidySeed(source, pin) || (source.kind !== "text" && seed === pin);
    const matches = [...sources.keys()].filter((i) => fits(sources[i], seeds[i]));
    const free = matches.find((i) => !bound.has(i));
    if (free !== undefined) bound.add(free);
    if (matches.length === 0) strangers.push(pin);
  }
  return { bound, strangers };
}

/** Whether the order of two sources' pins matters: they are of one kind, or each seed would do for the other. */
export async function couldSwap(sources, seeds, i, j) {
  const suits = (source, seed) => KINDS[source.kind].fits(tidySeed(source, seed), source);
  return sources[i].kind === sources[j].kind || ((await suits(sources[i], seeds[j])) && suits(sources[j], seeds[i]));
}

function dropNeedlessZeros(number) {
  const trimmed = number.replace(/^0+(?=[0-9])/, "");
  return /^[0-9]+\.[0-9]+$/.test(trimmed) ? trimmed.replace(/\.?0*$/, "") : trimmed;
}

function signatureInRelayAnswer(typed) {
  try {
    const { signature } = JSON.parse(typed);
    return typeof signature === "string" ? signature : null;
  } catch {
    return null;
  }
}
