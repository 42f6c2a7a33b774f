import type { Instruction } from "./machine.js";

/** `*sum += *step; *sum += *step;` */
export const addTwice: Instruction[] = [
  ["load", "a", "sum"],
  ["load", "b", "step"],
  ["compute", "a", "add", "a", "b"],
  ["store", "sum", "a"],
  ["load", "a", "sum"],
  ["load", "b", "step"],
  ["compute", "a", "add", "a", "b"],
  ["store", "sum", "a"],
];

/** The same without loading what it has just stored. */
export const forwarded: Instruction[] = addTwice.filter((_, index) => index !== 4);

/** The same with everything kept in registers. */
export const inRegisters: Instruction[] = [
  ["load", "a", "sum"],
  ["load", "b", "step"],
  ["compute", "a", "add", "a", "b"],
  ["compute", "a", "add", "a", "b"],
  ["store", "sum", "a"],
];
