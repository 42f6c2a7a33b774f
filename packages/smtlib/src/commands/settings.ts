import { SortError } from "@modulo-smt/terms";
import { quoteString } from "../lexer.js";
import type { Session } from "../session.js";
import { skipSyntax, tidy } from "../syntax.js";
import { VERSION } from "../version.js";

/** The options that have a meaning here. The default also tells the kind of value. */
const DEFAULTS: Readonly<Record<string, string>> = {
  ":diagnostic-output-channel": '"stderr"',
  ":global-declarations": "false",
  ":minimal-unsat-cores": "false",
  ":print-success": "false",
  ":produce-assertions": "true",
  ":produce-assignments": "true",
  ":produce-models": "true",
  ":produce-proofs": "false",
  ":produce-unsat-assumptions": "true",
  ":produce-unsat-cores": "false",
  ":random-seed": "0",
  ":regular-output-channel": '"stdout"',
  ":reproducible-resource-limit": "0",
  ":timeout": "0",
  ":verbosity": "0",
};

/** Other solvers' names for those options, with `-` for `_`. */
const ALIASES: Readonly<Record<string, string>> = {
  ":global-decls": ":global-declarations",
  ":interactive-mode": ":produce-assertions",
  ":model": ":produce-models",
  ":sat.core.minimize": ":minimal-unsat-cores",
  ":sat.random-seed": ":random-seed",
  ":seed": ":random-seed",
  ":smt.core.minimize": ":minimal-unsat-cores",
  ":smt.random-seed": ":random-seed",
  ":tlimit-per": ":timeout",
  ":unsat-core": ":produce-unsat-cores",
};

/** Z3's tuning options, which change no answer. Most have the name of a module and a dot. */
const TUNING =
  /^:(?:.+\..+|auto-config|model-.+|rlimit|memory-.+|smtlib2-compliant|type-check|well-sorted-check|warning|verbose|trace|stats|dump-models|proof|encoding|mbqi|ematching|relevancy|case-split|delay-units|phase-selection|restart-.+|print-warning|numeral-as-real|int-real-coercions|error-behavior|expand-definitions|incremental)$/;

function readOptionName(session: Session): string {
  const name = session.lexer.take("keyword", "an option such as :timeout").toLowerCase().replaceAll("_", "-");
  return ALIASES[name] ?? name;
}

function readLike({ lexer }: Session, example: string): string {
  if (example[0] === '"') return lexer.take("string", "a string");
  if (example === "0") return lexer.take("numeral", "a numeral");
  if (!lexer.isWord("true") && !lexer.isWord("false")) throw lexer.unexpected("true or false");
  return lexer.symbol();
}

/** Makes a new value take effect, and tells whether it is supported. */
function applyOption(session: Session, name: string, value: string): boolean {
  const turnsOn = value === "true" && !session.isOn(name);
  const turnsOff = value === "false" && session.isOn(name);
  switch (name) {
    case ":produce-proofs":
      return !turnsOn;
    case ":produce-unsat-cores":
      if (turnsOn && session.labels.length > 0 && session.assertions.length > 0) {
        throw new SortError(`${name} must be set before the first named assertion`);
      }
      return true;
    case ":global-declarations":
      if ((turnsOn || turnsOff) && session.scopes.length > 0)
        throw new SortError(`${name} cannot change inside a scope`);
      return true;
    case ":random-seed":
      session.solver.seed = Number(value.slice(-15)) >>> 0;
      return true;
    case ":regular-output-channel":
      if (session.options.setChannel === undefined) return value === "stdout";
      try {
        session.options.setChannel(value);
      } catch (error) {
        throw new SortError((error as Error).message);
      }
      return true;
    default:
      return true;
  }
}

function setOption(session: Session): void {
  const name = readOptionName(session);
  const example = DEFAULTS[name];
  if (example === undefined) {
    const { start } = session.lexer;
    if (!session.atClose()) skipSyntax(session.lexer);
    session.expectEnd();
    if (TUNING.test(name)) session.settings.set(name, tidy(session.textFrom(start)));
    else session.respond("unsupported");
    return;
  }
  const value = readLike(session, example);
  session.expectEnd();
  if (applyOption(session, name, value))
    session.settings.set(name, example[0] === '"' ? quoteString(value) : value);
  else session.respond("unsupported");
}

function getOption(session: Session): void {
  const name = readOptionName(session);
  const given =
    name === ":timeout"
      ? session.options.timeoutMs
      : name === ":random-seed"
        ? session.options.seed
        : undefined;
  session.respond(session.settings.get(name) || (given?.toFixed() ?? DEFAULTS[name] ?? "unsupported"));
}

function reasonUnknown({ outcome }: Session): string {
  // Clients of Z3 ask after any verdict, and look for these two words.
  if (outcome?.status !== "unknown") return '""';
  if (outcome.reason === "timeout") return '"timeout"';
  return outcome.reason === "aborted" ? '"canceled"' : quoteString(outcome.message);
}

const INFO: Readonly<Record<string, (session: Session) => string>> = {
  ":assertion-stack-levels": (session) => String(session.scopes.length),
  ":authors": () => '"The Modulo contributors"',
  ":error-behavior": () => "continued-execution",
  ":name": () => '"Modulo"',
  ":reason-unknown": reasonUnknown,
  ":version": () => quoteString(VERSION),
};

function getInfo(session: Session): void {
  const name = session.lexer.take("keyword", "a keyword such as :version");
  if (name === ":all-statistics") {
    const counters = Object.entries(session.solver.statistics());
    session.respond(
      `(${counters.map(([counter, value]) => `:${counter.replaceAll(" ", "-")} ${value}`).join(" ")})`,
    );
  } else session.respond(name in INFO ? `(${name} ${INFO[name](session)})` : "unsupported");
}

export const settingCommands: Record<string, (session: Session) => void> = {
  "get-info": getInfo,
  "get-option": getOption,
  "set-info"(session) {
    session.lexer.take("keyword", "a keyword");
    if (!session.atClose()) skipSyntax(session.lexer);
  },
  "set-logic"(session) {
    const logic = session.lexer.symbol();
    session.expectEnd();
    if (session.builder.logic !== undefined)
      throw new SortError("the logic is already set; (reset) clears it");
    session.builder.logic = logic;
    session.builder.forget();
  },
  "set-option": setOption,
};
