// The two kinds of draw. Each says how its problem is read, drawn and reported, so that the checks need not know.

import { RANKING } from "./ranking.mjs";
import { SEATS } from "./seats.mjs";

export function kindOf(problem) {
  return "kind" in problem ? RANKING : SEATS;
}
