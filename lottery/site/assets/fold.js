// The site's scripts are joined into classic ones, since a page on disk cannot load a module.
"use strict";

/** Drop case and accents, exactly as `fold` does in pages/search_index.py. */
function fold(text) {
  const letters = text.normalize("NFKD").replace(/\p{M}/gu, "").toUpperCase().toLowerCase();
  const alike = letters.replaceAll("\u03c2", "\u03c3").replace(/[\u2018\u2019]/g, "'");
  return alike.replace(/\p{White_Space}+/gu, " ").replace(/^ | $/g, "");
}
