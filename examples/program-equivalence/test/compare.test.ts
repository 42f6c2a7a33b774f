import { expect, test } from "vitest";
import { compare } from "../src/machine.js";
import { addTwice, forwarded, inRegisters } from "../src/programs.js";

test("a stored value need not be loaded again", () => {
  expect(compare(addTwice, forwarded)).toEqual({ equivalent: true });
});

test("keeping values in registers is right only for different pointers", () => {
  expect(compare(addTwice, inRegisters)).toEqual({ equivalent: false, aliases: [["sum", "step"]] });
  expect(compare(addTwice, inRegisters, [["sum", "step"]])).toEqual({ equivalent: true });
});
