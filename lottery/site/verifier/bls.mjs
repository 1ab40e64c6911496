// BLS12-381 from @noble/curves, which the build puts in bundled/. The page's assembler replaces this module.

let loading;

/** Return the library, or null in a build that was made without it. */
export function loadBls() {
  loading ??= import("./bundled/noble.mjs").then(
    (bundle) => bundle.bls12_381,
    (error) => (error.code === "ERR_MODULE_NOT_FOUND" ? null : Promise.reject(error)),
  );
  return loading;
}
