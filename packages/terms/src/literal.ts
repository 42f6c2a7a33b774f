import { Operator } from "./operator.js";

/** The operator of every literal. Its sort and value are kept with the term, so it is never applied. */
export const LITERAL: Operator = /* @__PURE__ */ new Operator(
  { name: "literal", theory: undefined, type: () => undefined },
  "literal",
);
