import { Int } from "@modulo-smt/arith";
import type { Preprocessor } from "@modulo-smt/plugin-api";
import { pushComparisons } from "./choices.js";

export const integerRewrites: Preprocessor = {
  name: "integer-rewrites",
  run(batch) {
    const { terms } = batch;
    const order = terms.subterms(batch.assertions);
    if (order.some((term) => terms.kind(term) === "ite" && terms.sort(term).is(Int)))
      pushComparisons(batch, order);
  },
};
