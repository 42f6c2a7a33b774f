import type { Signature } from "@modulo-smt/plugin-api";
import { SortError } from "@modulo-smt/terms";
import { arraySort } from "./expressions.js";
import { ARRAYS, constantOperator, isArraySort, SELECT, STORE } from "./operators.js";

export const arraySignature: Signature = {
  theory: ARRAYS,
  operators: [SELECT, STORE],
  readSort({ name, indices }, parameters) {
    if (name !== "Array" || indices.length > 0) return undefined;
    if (parameters.length !== 2) throw new SortError("Array takes an index sort and an element sort");
    return arraySort(parameters[0], parameters[1]);
  },
  readTerm(terms, { name, annotation }, args) {
    if (name !== "const" || annotation === undefined) return undefined;
    if (!isArraySort(annotation)) throw new SortError(`const needs an array sort, not ${annotation}`);
    return terms.make(constantOperator(annotation), args);
  },
};
