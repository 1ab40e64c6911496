// The ten checks, in the order of protocol section 7.
//
// Each takes the ceremony (see verify.mjs) and the statuses of the checks before it.

import { checkFormat, checkResult, checkSeeds, checkSignatures, checkTimeline } from "./checks/file.mjs";
import { checkPriorCommitment, checkSeedOrigin, checkSigner } from "./checks/ground.mjs";
import { checkInputs } from "./checks/inputs.mjs";
import { checkOnlyDraw } from "./checks/only_draw.mjs";

export { fail, pass, unproven } from "./checks/endings.mjs";

export const CHECKS = [
  ["format", checkFormat],
  ["inputs", checkInputs],
  ["signatures", checkSignatures],
  ["timeline", checkTimeline],
  ["seeds", checkSeeds],
  ["result", checkResult],
  ["signer", checkSigner],
  ["prior-commitment", checkPriorCommitment],
  ["seed-origin", checkSeedOrigin],
  ["only-draw", checkOnlyDraw],
];
