import type { Preprocessor } from "@modulo-smt/plugin-api";
import { pushComparisons } from "./choices.js";
import { boundDomains, recoverChoices } from "./definitions.js";
import { factorChoices } from "./factoring.js";
import { survey } from "./survey.js";
import { clausifyZeroOne } from "./zero-one.js";

/** The rewrites for integer problems. None of them takes a problem out of difference logic. */
export const integerRewrites: Preprocessor = {
  name: "integer-rewrites",
  run(batch) {
    const { terms } = batch;
    let found = survey(terms, batch.assertions);
    if (found.summands.size > 0 && recoverChoices(batch, found.summands))
      found = survey(terms, batch.assertions);
    if (found.hasChoices && pushComparisons(batch, found.order) && found.summands.size > 0) {
      found = survey(terms, batch.assertions);
    }
    if (found.summands.size === 0) return;
    if (found.hasChoices) factorChoices(batch, found);
    boundDomains(batch, found.summands);
    clausifyZeroOne(batch);
  },
};
