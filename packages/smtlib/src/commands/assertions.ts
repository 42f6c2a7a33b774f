import { Bool } from "@modulo-smt/terms";
import { ScriptError } from "../errors.js";
import { beyondLimit, MAX_SCOPES } from "../limits.js";
import type { Session } from "../session.js";

function assert(session: Session): void {
  const { start } = session.lexer;
  const term = session.readTerm(Bool);
  session.expectEnd();
  const { label } = session.reader;
  const isTracked = label !== undefined && session.isOn(":produce-unsat-cores");
  session.solver.assert(term, isTracked);
  if (isTracked) session.tracked.push({ label, term });
  session.assertions.push(session.textFrom(start));
  session.outcome = undefined;
}

function readCount(session: Session): number {
  const count = session.atClose() ? 1 : Number(session.lexer.take("numeral", "a number of scopes"));
  session.expectEnd();
  return count;
}

function push(session: Session): void {
  const count = readCount(session);
  if (session.scopes.length + count > MAX_SCOPES) throw beyondLimit("open scopes", MAX_SCOPES);
  const mark = session.mark();
  for (let index = 0; index < count; index++) {
    session.solver.push();
    session.scopes.push(mark);
    session.outcome = undefined;
  }
}

function pop(session: Session): void {
  const { start } = session.lexer;
  const count = readCount(session);
  const open = session.scopes.length;
  if (count > open) throw new ScriptError(`cannot pop ${count}: the number of open scopes is ${open}`, start);
  if (count > 0) session.dropScopes(count);
}

export const assertionCommands: Record<string, (session: Session) => void> = {
  assert,
  push,
  pop,
  "reset-assertions"(session) {
    session.expectEnd();
    session.dropScopes();
  },
};
