import { BacktrackableList, BacktrackableMap, type Literal, variableOf } from "@modulo-smt/plugin-api";
import type { SearchModule } from "../search/module.js";
import { override } from "./interpose.js";

/**
 * Pure-literal filtering. When an atom occurs with one sign only and gets the other, no formula rests on it,
 * so the theory is not told. An equality that is only ever required to hold then never causes a split.
 */
export function pureLiteralFiltering(): SearchModule {
  return {
    name: "pure-literal-filtering",
    wrap(host, create, _link, { isCombined, outbox, dispatcher }) {
      const { terms } = host;
      /** The variables of atoms that may be withheld. */
      const filterable = new Set<number>();
      const withheld = new BacktrackableList<Literal>(host.trail);
      const released = new BacktrackableMap<Literal, true>(host.trail);
      let isFinal = false;
      let filtered = 0;

      const isIdle = (literal: Literal): boolean =>
        filterable.has(variableOf(literal)) && !host.isNeeded(literal);
      /** What a final check splits on counts as input from then on. */
      const require = (literals: readonly Literal[]): void => {
        if (isFinal) for (const literal of literals) filterable.delete(variableOf(literal));
      };
      const solver = create(
        override(host, {
          imply: (literal, token) =>
            (host.truthOf(literal) === 0 && isIdle(literal)) || host.imply(literal, token),
          truthOf(literal) {
            require([literal]);
            return host.truthOf(literal);
          },
          addLemma(literals, forgettable) {
            require(literals);
            host.addLemma(literals, forgettable);
          },
          suggestDecision(literal) {
            require([literal]);
            host.suggestDecision(literal);
          },
          preferPhase(literal) {
            require([literal]);
            host.preferPhase(literal);
          },
        }),
      );
      if (solver.assertLiteral === undefined) return solver;

      /** Asserts the withheld literals that have come to matter. Returns whether there were any. */
      const release = (): boolean => {
        const due = withheld.items.filter((literal) => !isIdle(literal) && !released.get(literal));
        for (const literal of due) {
          released.set(literal, true);
          if (!outbox.hasConflict) solver.assertLiteral?.(literal);
        }
        if (due.length > 0 && !outbox.hasConflict) solver.check?.("partial");
        return due.length > 0;
      };
      const isQuiet = (): boolean =>
        !outbox.hasConflict && !outbox.hasNews && !outbox.isPaused && !dispatcher.hasBacklog;

      return override(solver, {
        registerAtom(atom, literal) {
          // The model reads a free predicate off its literal, and any equality may become an interface one.
          const { definition, kind } = terms.operator(atom);
          if (definition.evaluate !== undefined && !definition.partial && !(isCombined && kind === "equal")) {
            filterable.add(variableOf(literal));
          }
          solver.registerAtom?.(atom, literal);
        },
        assertLiteral(literal) {
          if (outbox.isHypothetical || !isIdle(literal)) return solver.assertLiteral?.(literal);
          filtered++;
          withheld.push(literal);
        },
        check(effort) {
          if (effort === "partial") return solver.check?.(effort);
          release();
          isFinal = true;
          while (isQuiet()) {
            solver.check?.(effort);
            if (!isQuiet() || !release()) break;
          }
          isFinal = false;
        },
        statistics: () => ({ ...solver.statistics?.(), filteredLiterals: filtered }),
      });
    },
  };
}
