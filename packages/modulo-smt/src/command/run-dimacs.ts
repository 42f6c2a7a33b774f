import { type Cnf, parseDimacs, type SatResult, SatSolver } from "@modulo-smt/sat-core";
import type { Invocation } from "../flags.js";
import type { Outcome } from "./main.js";
import { heapBudget } from "./runtime.js";
import { STDERR, STDOUT, write } from "./streams.js";
import { now, type Supervisor } from "./supervisor.js";

const SLICE = 200_000;
const VERDICTS = { sat: "SATISFIABLE", unsat: "UNSATISFIABLE", unknown: "UNKNOWN" };

function readCnf(pieces: Iterable<{ text: string }>): Cnf {
  const maxLength = Math.min(Math.floor(heapBudget() / 40), 2 ** 28);
  const maxVariables = Math.min(Math.floor(heapBudget() / 100), 10_000_000);
  let whole = "";
  for (const { text } of pieces) {
    whole += text;
    if (whole.length > maxLength) throw new SyntaxError(`over the limit of ${maxLength} characters`);
  }
  if (whole.trim() === "") throw new SyntaxError("the input is empty");
  const cnf = parseDimacs(whole.replace(/\r\n?/g, "\n"));
  if (cnf.variableCount > maxVariables) throw new SyntaxError(`over the limit of ${maxVariables} variables`);
  return cnf;
}

/** Solves a CNF file, and answers in the format of the SAT competitions. */
export async function runDimacs(
  { options, json, file }: Invocation,
  pieces: Iterable<{ text: string }>,
  supervisor: Supervisor,
): Promise<Outcome> {
  let cnf: Cnf;
  try {
    cnf = readCnf(pieces);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    if (json) write(STDOUT, `${JSON.stringify({ error: { message: error.message } })}\n`);
    else write(STDERR, `modulo: ${file ?? "standard input"}: ${error.message}\n`);
    return { failed: true, statistics: () => ({}) };
  }
  const solver = new SatSolver({ ...options.search, seed: options.seed });
  while (solver.variableCount < cnf.variableCount) solver.newVariable();
  for (const clause of cnf.clauses) solver.addClause(clause);
  const deadline = now() + (options.timeoutMs || Number.POSITIVE_INFINITY);
  let result: SatResult = solver.solve([], SLICE);
  function* search(): Generator<void, void> {
    for (; result === "paused" && !supervisor.signal.aborted && now() < deadline; yield)
      result = solver.resume(SLICE);
  }
  const statistics = (): Record<string, number> => solver.statistics();
  await supervisor.drive(search(), statistics);
  supervisor.clearProgress();

  const holds = (literal: number): boolean => solver.value(literal) > 0;
  const status = result === "paused" ? "unknown" : result;
  if (status === "sat" && !cnf.clauses.every((clause) => clause.some(holds)))
    throw new Error("the model fails a clause");
  const model =
    status === "sat"
      ? Array.from({ length: cnf.variableCount }, (_, index) => (holds(2 * index) ? index + 1 : -index - 1))
      : undefined;
  const values = model === undefined ? "" : `v ${[...model, 0].join(" ")}\n`;
  write(STDOUT, json ? `${JSON.stringify({ status, model })}\n` : `s ${VERDICTS[status]}\n${values}`);
  return { failed: false, statistics };
}
