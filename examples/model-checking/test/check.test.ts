import { expect, test } from "vitest";
import { account } from "../src/account.js";
import { findViolation } from "../src/check.js";

test("without a lock, both clients check before either withdraws", () => {
  const run = findViolation(account(false), 12) ?? [];
  expect(run.map(({ action }) => action.replace(/^(?:web|shop) /, ""))).toEqual([
    "start",
    "checks the balance",
    "checks the balance",
    "withdraws",
    "withdraws",
  ]);
  expect(run[4].balance).toBe(run[0].balance - 2 * run[0].amount);
  expect(run[4].balance).toBeLessThan(0);
});

test("no violation is found below that depth, or with a lock", () => {
  expect(findViolation(account(false), 3)).toBeUndefined();
  expect(findViolation(account(true), 12)).toBeUndefined();
});
