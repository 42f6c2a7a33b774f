import { account } from "./account.js";
import { findViolation } from "./check.js";

const BOUND = 12;
for (const usesLock of [false, true]) {
  const run = findViolation(account(usesLock), BOUND);
  console.log(`${usesLock ? "With" : "Without"} a lock: ${run ? "overdrawn" : `safe for ${BOUND} steps`}`);
  if (run) console.table(run, ["action", "balance", "amount"]);
}
