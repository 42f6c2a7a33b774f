import { type Literal, negate } from "@modulo-smt/plugin-api";
import type { SearchModule } from "../search/module.js";
import { following, override, ReasonTable } from "./interpose.js";

/**
 * When and how an implied literal gets its reason.
 * - `lazy`: the theory is asked if conflict analysis reaches the literal. This is the default.
 * - `eager`: the theory is asked at once.
 * - `check`: the literal's negation is asserted, and the theory's conflict is the reason.
 */
export type ExplanationMode = "lazy" | "eager" | "check";

/** Chooses how theory propagations are explained. All ways give the same verdicts. */
export function explanations(mode: ExplanationMode): SearchModule {
  return {
    name: "explanations",
    wrap(host, create, link, { outbox, dispatcher }) {
      if (mode === "lazy") return create(host);
      const table = new ReasonTable(host);
      const forwarding = table.forwarding();
      const candidates: Literal[] = [];
      const defer = (literal: Literal, token: number): boolean => {
        if (host.truthOf(literal) !== 0) return forwarding.imply(literal, token);
        if (!outbox.isHypothetical && dispatcher.isSubscribed(link, literal)) candidates.push(literal);
        return true;
      };
      const solver = create(override(host, mode === "eager" ? forwarding : { ...forwarding, imply: defer }));
      if (solver.explain === undefined) return solver;

      const explainByCheck = (): void => {
        for (const literal of candidates.splice(0)) {
          if (outbox.hasConflict || host.truthOf(literal) !== 0) continue;
          const conflict = outbox.probe(link, solver, [negate(literal)]);
          if (conflict !== undefined) table.implyFrom(literal, conflict);
        }
      };
      return override(solver, {
        ...following(solver, mode === "eager" ? () => table.explainAll(solver) : explainByCheck),
        backtrack(level) {
          candidates.length = 0;
          solver.backtrack?.(level);
        },
        explain: table.explain.bind(table, solver),
      });
    },
  };
}
