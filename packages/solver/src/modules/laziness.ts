import {
  BacktrackableList,
  BacktrackableMap,
  BacktrackableValue,
  type Literal,
  negate,
  type TheoryHost,
  type TheorySolver,
  variableOf,
} from "@modulo-smt/plugin-api";
import type { Core } from "../search/core.js";
import type { Link } from "../search/link.js";
import type { SearchModule } from "../search/module.js";
import { override, ReasonTable } from "./interpose.js";

/**
 * How closely the theories follow the search.
 * - `offline`: they see complete Boolean models only. A conflict is kept for good, and the search restarts.
 * - `incremental`: the same, but they see partial assignments too.
 * - `online`: a conflict is analysed like any other. Theories imply nothing.
 * - `propagate`: theories also imply the literals that they find cheaply. This is the default.
 * - `exhaustive`: after each literal, every open atom is tried both ways, and each consequence is implied.
 */
export type LazinessMode = "offline" | "incremental" | "online" | "propagate" | "exhaustive";

type Create = (host: TheoryHost) => TheorySolver;

/** Implying a false literal is how some theories report a conflict, so only that gets through. */
function withoutPropagation(host: TheoryHost): TheoryHost {
  return override(host, {
    imply: (literal, token) => host.truthOf(literal) >= 0 || host.imply(literal, token),
  });
}

function offline(host: TheoryHost, create: Create, core: Core): TheorySolver {
  const solver = create(withoutPropagation(host));
  const literals = new BacktrackableList<Literal>(host.trail);
  const asserted = new BacktrackableValue(host.trail, 0);
  const members: Partial<TheorySolver> = {
    check(effort) {
      if (effort === "partial") return;
      const { outbox, dispatcher } = core;
      for (let index = asserted.get(); index < literals.items.length && !outbox.hasConflict; index++) {
        asserted.set(index + 1);
        solver.assertLiteral?.(literals.items[index]);
      }
      if (!outbox.hasConflict) solver.check?.("partial");
      if (!outbox.hasConflict && !outbox.isPaused && !dispatcher.hasBacklog) solver.check?.("final");
    },
  };
  if (solver.assertLiteral !== undefined) members.assertLiteral = (literal) => literals.push(literal);
  const { sharing } = solver;
  if (sharing === undefined) return override(solver, members);
  const deduce = (effort: "partial" | "final"): void => void (effort === "final" && sharing.deduce?.(effort));
  return override(solver, { ...members, sharing: override(sharing, { deduce }) });
}

/** Plunging: an open literal is entailed if asserting its negation fails. */
function exhaustive(host: TheoryHost, create: Create, link: Link, core: Core): TheorySolver {
  const table = new ReasonTable(host);
  const solver = create(override(host, table.forwarding()));
  if (solver.assertLiteral === undefined)
    return override(solver, { explain: table.explain.bind(table, solver) });
  const { outbox } = core;
  const atoms: Literal[] = [];
  const known = new BacktrackableMap<number, true>(host.trail);
  /** How many atoms have been tried since the last news. */
  const tried = new BacktrackableValue(host.trail, 0);

  const plunge = (): void => {
    if (outbox.isHypothetical || outbox.hasConflict) return;
    solver.check?.("partial");
    for (let index = tried.get(); index < atoms.length; index++) {
      if (outbox.hasConflict || outbox.isPaused || core.dispatcher.hasBacklog) return;
      const atom = atoms[index];
      tried.set(index + 1);
      host.spend(1);
      if (known.get(variableOf(atom))) continue;
      // A literal that the search has assigned but not yet asserted is tried too: it may be a clash.
      for (const literal of [atom, negate(atom)]) {
        if (host.truthOf(literal) > 0) continue;
        const conflict = outbox.probe(link, solver, [negate(literal)]);
        if (conflict === undefined) continue;
        table.implyFrom(literal, conflict);
        break;
      }
    }
  };
  return override(solver, {
    registerAtom(atom, literal) {
      atoms.push(literal);
      solver.registerAtom?.(atom, literal);
    },
    assertLiteral(literal) {
      known.set(variableOf(literal), true);
      tried.set(0);
      solver.assertLiteral?.(literal);
      plunge();
    },
    check(effort) {
      if (effort === "partial" && !outbox.isHypothetical) plunge();
      else solver.check?.(effort);
    },
    explain: table.explain.bind(table, solver),
  });
}

/** Runs the search in one of the classic modes of lazy SMT. All give the same verdicts. */
export function laziness(mode: LazinessMode): SearchModule {
  return {
    name: "laziness",
    wrap(host, create, link, core) {
      core.outbox.restartsOnConflict = mode === "offline" || mode === "incremental";
      if (mode === "offline") return offline(host, create, core);
      if (mode === "exhaustive") return exhaustive(host, create, link, core);
      return create(mode === "propagate" ? host : withoutPropagation(host));
    },
  };
}
