// Finding rows by name, and cutting them into pages.

/** The rows whose `name` holds the query, whatever its case or accents. A whole name comes first. */
export function matching(rows, query) {
  const wanted = fold(query.trim().replace(/\s+/g, " "));
  if (!wanted) return rows;
  const found = rows.filter((row) => (row.folded ??= fold(row.name)).includes(wanted));
  return [...found.filter((row) => row.folded === wanted), ...found.filter((row) => row.folded !== wanted)];
}

export function pageOf(rows, { first, size }, describe) {
  return { total: rows.length, rows: rows.slice(first, first + size).map(describe) };
}

/** How often each value occurs. */
export function tally(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

function fold(text) {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}
