import type { Signature } from "@modulo-smt/plugin-api";
import type { TermSolver } from "@modulo-smt/solver";
import {
  coreOperators,
  type Operator,
  quoteSymbol,
  type Sort,
  type Term,
  type TermStore,
  UNINTERPRETED,
} from "@modulo-smt/terms";
import { whyUnsupportedSort, whyUnsupportedSymbol } from "./vocabulary.js";

/** Gives each thing a name of its own that any solver can read, as close to the wanted one as may be. */
class Names {
  readonly taken = new Set<string>();
  private readonly isBuiltIn: (name: string) => unknown;
  private readonly given = new Map<string, string>();
  private renamed = 0;

  constructor(isBuiltIn: (name: string) => unknown) {
    this.isBuiltIn = isBuiltIn;
  }

  get(key: string): string | undefined {
    return this.given.get(key);
  }

  add(key: string, wanted: string): string {
    // No symbol holds a bar or a backslash, and those that start with @ or a dot belong to solvers.
    const legal = wanted.replace(/^[@.]|^$|[|\\\p{Cc}\p{Cs}]/gu, "_");
    let name = legal;
    while (this.taken.has(name) || this.isBuiltIn(name))
      name = `${legal.replaceAll(".", "_")}!${++this.renamed}`;
    this.taken.add(name);
    this.given.set(key, quoteSymbol(name));
    return quoteSymbol(name);
  }
}

class Exporter {
  readonly lines: string[] = [];
  readonly symbols = new Names(
    (name) =>
      Object.hasOwn(coreOperators, name) ||
      /^(?:true|false|implies|let|as|forall|exists|[_!])$/.test(name) ||
      whyUnsupportedSymbol(name),
  );
  private readonly sortNames = new Names((name) => name === "Bool" || whyUnsupportedSort(name));
  private readonly terms: TermStore;
  private readonly signatures: readonly Signature[];
  private readonly seen = new Set<string>();
  /** The names of shared subterms. */
  private readonly definitions = new Map<Term, string>();

  constructor(terms: TermStore, signatures: readonly Signature[]) {
    this.terms = terms;
    this.signatures = signatures;
    for (const { operators = [], sorts = [] } of signatures) {
      for (const { name } of operators) this.symbols.taken.add(name);
      for (const { name } of sorts) this.sortNames.taken.add(name);
    }
  }

  /** Declares what the formulas use, and defines each compound term that they use more than once. */
  prepare(formulas: readonly Term[]): void {
    const { terms } = this;
    const subterms = terms.subterms(formulas);
    const uses = new Uint32Array(terms.size);
    for (const term of formulas) uses[term]++;
    for (const term of subterms) {
      this.declareSort(terms.sort(term));
      for (const argument of terms.arguments(term)) uses[argument]++;
    }
    for (const term of subterms) this.declareSymbol(terms.operator(term));
    for (const term of subterms) {
      if (uses[term] < 2 || terms.arity(term) === 0) continue;
      const name = this.symbols.add(`term ${term}`, `t!${this.definitions.size}`);
      this.lines.push(`(define-fun ${name} () ${this.spellSort(terms.sort(term))} ${this.spell(term)})`);
      this.definitions.set(term, name);
    }
  }

  spell(root: Term): string {
    const { terms } = this;
    const parts: string[] = [];
    const pending: (Term | string)[] = [root];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (typeof next === "string") parts.push(next);
      else if (this.definitions.has(next) || terms.arity(next) === 0) parts.push(this.spellLeaf(next));
      else {
        parts.push("(", this.spellOperator(next));
        pending.push(")");
        for (let index = terms.arity(next) - 1; index >= 0; index--)
          pending.push(terms.argument(next, index), " ");
      }
    }
    return parts.join("");
  }

  private spellLeaf(term: Term): string {
    const { terms } = this;
    const kind = terms.kind(term);
    if (kind === "literal") return terms.sort(term).print(terms.value(term));
    if (terms.arity(term) === 0 && (kind === "and" || kind === "or")) return String(kind === "and");
    return this.definitions.get(term) ?? this.spellOperator(term);
  }

  private spellOperator(term: Term): string {
    const operator = this.terms.operator(term);
    const spelling = this.symbols.get(operator.key) ?? String(operator);
    const sort = this.terms.sort(term);
    return spelling.startsWith("(as ")
      ? `(as ${quoteSymbol(operator.name)} ${this.spellSort(sort)})`
      : spelling;
  }

  private spellSort(sort: Sort): string {
    const head = sort.theory?.name === UNINTERPRETED.name ? this.sortNames.get(familyOf(sort)) : undefined;
    if (sort.parameters.length === 0) return head ?? String(sort);
    return `(${head ?? quoteSymbol(sort.name)} ${sort.parameters.map((parameter) => this.spellSort(parameter)).join(" ")})`;
  }

  private isNew(key: string): boolean {
    return this.seen.size < this.seen.add(key).size;
  }

  private declareSort(sort: Sort): void {
    if (!this.isNew(sort.key)) return;
    for (const parameter of sort.parameters) this.declareSort(parameter);
    if (sort.theory?.name === UNINTERPRETED.name) {
      if (this.sortNames.get(familyOf(sort)) !== undefined) return;
      this.lines.push(
        `(declare-sort ${this.sortNames.add(familyOf(sort), sort.name)} ${sort.parameters.length})`,
      );
      return;
    }
    const declaration = this.signatures
      .find(({ theory }) => theory.name === sort.theory?.name)
      ?.declarationOf?.(sort);
    if (declaration === undefined || !this.isNew(declaration.command)) return;
    for (const needed of declaration.needs) this.declareSort(needed);
    for (const symbol of declaration.symbols) this.symbols.taken.add(symbol);
    this.sortNames.taken.add(sort.name);
    this.lines.push(declaration.command);
  }

  private declareSymbol({ kind, theory, rank, key, name }: Operator): void {
    const isDeclared = kind === "constant" || theory?.name === UNINTERPRETED.name;
    if (!isDeclared || rank === undefined || this.symbols.get(key) !== undefined) return;
    const domain = rank.domain.map((sort) => this.spellSort(sort)).join(" ");
    this.lines.push(`(declare-fun ${this.symbols.add(key, name)} (${domain}) ${this.spellSort(rank.range)})`);
  }
}

function familyOf(sort: Sort): string {
  return `${sort.parameters.length} ${sort.name}`;
}

/**
 * A solver's current assertions as a script that ends in `check-sat`. Its size is linear in the number of
 * distinct subterms. Tracked assertions are named, and a name that SMT-LIB cannot spell or has taken is changed.
 */
export function toSmtlib(source: TermSolver | { readonly termSolver: TermSolver }): string {
  const { terms, theories, assertions } = "termSolver" in source ? source.termSolver : source;
  const exporter = new Exporter(
    terms,
    theories.map((plugin) => plugin.signature),
  );
  const { lines } = exporter;
  if (assertions.some(({ tracked }) => tracked)) lines.push("(set-option :produce-unsat-cores true)");
  lines.push("(set-logic ALL)");
  exporter.prepare(assertions.map(({ term }) => term));
  for (const [index, { term, tracked }] of assertions.entries()) {
    const text = exporter.spell(term);
    lines.push(
      `(assert ${tracked ? `(! ${text} :named ${exporter.symbols.add(`label ${index}`, `a!${index}`)})` : text})`,
    );
  }
  return `${lines.join("\n")}\n(check-sat)\n`;
}
