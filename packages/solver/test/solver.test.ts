import { modelBased } from "@modulo-smt/combination-model-based";
import { AssemblyError, and, bool, constant, createSolver, distinct, ite, not, or } from "@modulo-smt/solver";
import { dl, Int, int } from "@modulo-smt/theory-dl";
import { euf, fn, sort } from "@modulo-smt/theory-euf";
import { lra, real } from "@modulo-smt/theory-lra";
import { describe, expect, test } from "vitest";
import { pigeonhole } from "./problems.js";

const [p, q, r] = ["p", "q", "r"].map(bool);
const [x, y, z] = ["x", "y", "z"].map(int);

describe("models", () => {
  test("give typed values, also to eliminated variables and new expressions", () => {
    const f = fn("f", [Int], Int);
    const solver = createSolver({ theories: [euf(), dl()], combination: modelBased() });
    solver.assert(x.ge(1), x.le(2), f(x).ne(f(1)), y.eq(x.add(5)), p.eq(y.gt(6)), f(2).eq(9));
    const { model } = solver.check();
    solver.reset();
    expect([model.get(x), model.get(y), model.get(p), model.get(f(x).add(y))]).toEqual([2n, 7n, true, 16n]);
    expect(model.get(f).get(2n)).toBe(9n);
    expect(solver.statistics().eliminatedVariables).toBe(2);
  });

  test("survive cyclic definitions", () => {
    const U = sort("U");
    const f = fn("f", [U], U);
    const [a, b, c] = ["a", "b", "c"].map((name) => constant(name, U));
    const solver = createSolver({ theories: [euf()] });
    solver.assert(a.eq(f(b)), b.eq(f(c)), c.eq(f(a)), a.ne(b));
    expect(solver.check().status).toBe("sat");
    solver.assert(f(f(a)).eq(a));
    expect(solver.check().status).toBe("unsat");
  });

  test("respect a deep tree of choices", () => {
    const conditions = Array.from({ length: 12 }, (_, index) => bool(`c${index}`));
    const first = conditions.reduceRight(
      (rest, condition, index) => ite(condition, index, rest),
      Int.from(99),
    );
    const solver = createSolver({ theories: [dl()] });
    solver.assert(first.ge(9), first.le(9));
    const { model } = solver.check();
    expect(conditions.findIndex((condition) => model.get(condition))).toBe(9);
  });

  test("exist for a false distinct of many terms only if two can be equal", () => {
    const many = Array.from({ length: 50 }, (_, index) => int(`n${index}`));
    const solver = createSolver({ theories: [dl()] });
    solver.assert(
      not(distinct(many)),
      ...many.slice(1).map((next, index) => next.ge(many[index].add(index === 20 ? 0 : 1))),
    );
    const { model } = solver.check();
    expect(model.get(many[21])).toBe(model.get(many[20]));
    expect(solver.check({ assume: [many[21].gt(many[20])] }).status).toBe("unsat");
  });
});

describe("scopes, assumptions and cores", () => {
  test("a popped scope leaves nothing behind, also when the first check saw through it", () => {
    const solver = createSolver({ theories: [dl()] });
    solver.assert(x.le(y));
    for (const bound of [1, 2, 3]) {
      solver.push();
      solver.assert(x.eq(y.add(bound)));
      expect(solver.check().status).toBe("unsat");
      solver.pop();
      expect(solver.check().status).toBe("sat");
    }
    expect(solver.statistics().builds).toBe(2);
    expect(() => solver.pop()).toThrow("0 are open");
  });

  test("a core holds the caller's own expressions", () => {
    const solver = createSolver({ theories: [dl()] });
    const [low, spare, high] = [x.ge(5), z.ge(0), y.le(4)];
    solver.assert(x.le(y));
    solver.track(low, spare);
    const { core } = solver.check({ assume: [p, high] });
    expect(core).toHaveLength(2);
    expect(core[0]).toBe(low);
    expect(core[1]).toBe(high);
    expect(solver.check().status).toBe("sat");
  });

  test("a minimal core drops what the search used without need", () => {
    const solver = createSolver();
    const assume = [p, p.implies(q), q, not(q).or(r), not(r)];
    expect(solver.check({ assume }).core).toHaveLength(4);
    expect(
      solver.check({ assume: [q.eq(p), p, q.and(r), not(q).or(not(r))], minimalCore: true }).core,
    ).toHaveLength(2);
  });

  test("dead scopes are dropped by starting afresh", () => {
    const solver = createSolver({ theories: [dl()] });
    solver.assert(x.le(y));
    for (let round = 0; round < 600; round++) {
      solver.push();
      solver.assert(x.ge(round), y.le(round - (round % 2)));
      expect(solver.check().status).toBe(round % 2 ? "unsat" : "sat");
      solver.pop();
    }
    const { builds, decisions } = solver.statistics();
    expect(builds).toBeGreaterThan(5);
    expect(decisions).toBeLessThan(600 * 100);
    expect(solver.termSolver.terms.size).toBeLessThan(10);
  });
});

describe("prove and solutions", () => {
  test("prove gives a counterexample to what does not follow", () => {
    const solver = createSolver({ theories: [dl()] });
    solver.assert(x.lt(y), y.lt(z));
    expect(solver.prove(x.add(2).le(z))).toEqual({ status: "proved" });
    expect(solver.prove(x.add(3).le(z)).counterexample.get(z.sub(x))).toBe(2n);
  });

  test("solutions are projected, and leave the solver as it was", () => {
    const solver = createSolver({ theories: [dl()] });
    solver.assert(x.ge(1), x.le(3), p.implies(x.eq(2)), y.gt(x));
    const found = [...solver.solutions([x, p])].map((model) => `${model.get(x)}${model.get(p)}`);
    expect(found.sort()).toEqual(["1false", "2false", "2true", "3false"]);
    for (const _ of solver.solutions([y])) break;
    expect(solver.termSolver.scopeCount).toBe(0);
    expect([...solver.solutions([])]).toHaveLength(1);
  });

  test("solutions never end silently at a limit", () => {
    const solver = createSolver();
    solver.assert(pigeonhole(9));
    expect(() => [...solver.solutions([p], { maxWork: 1000 })]).toThrow("units of work");
    expect(solver.termSolver.scopeCount).toBe(0);
  });
});

describe("limits", () => {
  test("a check that stops early leaves the solver usable", async () => {
    const solver = createSolver();
    const assume = [and(pigeonhole(13))];
    solver.assert(not(p));
    expect(solver.check({ assume, timeoutMs: 5 }).reason).toBe("timeout");
    expect(solver.check({ assume, maxWork: 100_000 }).reason).toBe("limit");
    const controller = new AbortController();
    const onProgress = (statistics) => statistics.conflicts > 0 && controller.abort();
    const running = solver.checkAsync({ assume, signal: controller.signal, onProgress });
    expect(() => solver.assert(q)).toThrow("middle of a check");
    await expect(solver.checkAsync()).rejects.toThrow("middle of a check");
    expect((await running).reason).toBe("aborted");
    expect((await solver.checkAsync()).model.get(p)).toBe(false);
  });

  test("an asynchronous check lets timers run", async () => {
    const solver = createSolver();
    solver.assert(pigeonhole(13));
    expect((await solver.checkAsync({ signal: AbortSignal.timeout(20) })).reason).toBe("aborted");
  });

  test("equal input and seed give equal runs, whether paused or not", async () => {
    const solvers = [5, 5, 6].map((seed) => createSolver({ seed, search: { randomDecisions: 0.1 } }));
    for (const solver of solvers) solver.assert(pigeonhole(6));
    expect(
      [solvers[0].check(), await solvers[1].checkAsync(), solvers[2].check()].map(({ status }) => status),
    ).toEqual(["unsat", "unsat", "unsat"]);
    expect(solvers[1].statistics()).toEqual(solvers[0].statistics());
    expect(solvers[2].statistics()).not.toEqual(solvers[0].statistics());
  });

  test("too many terms are refused, and the solver goes on", () => {
    const solver = createSolver({ maxTerms: 50 });
    expect(() => solver.assert(pigeonhole(5))).toThrow("more than 50 terms");
    solver.assert(or(p, q));
    expect(solver.check().status).toBe("sat");
  });
});

describe("assembly", () => {
  test("a missing theory names its package, and asserts nothing", () => {
    const solver = createSolver({ theories: [dl()] });
    expect(() => solver.assert(false, fn("f", [Int], Int)(x).eq(1))).toThrow("add @modulo-smt/theory-euf");
    expect(solver.check().status).toBe("sat");
  });

  test("two theories need a combination", () => {
    expect(() => createSolver({ theories: [euf(), dl()] })).toThrow(AssemblyError);
    expect(() => createSolver({ theories: [euf(), dl()] })).toThrow("@modulo-smt/combination-model-based");
  });

  test("a refused atom moves the problem to the next plugin, also between checks", () => {
    const [a, b] = ["a", "b"].map(real);
    const [alone, both] = [[dl()], [dl(), lra()]].map((theories) => createSolver({ theories }));
    for (const solver of [alone, both]) {
      solver.assert(a.ge(1), b.ge(1));
      expect(solver.check().status).toBe("sat");
      solver.push();
      solver.assert(a.add(b.mul(3)).le(3));
    }
    expect(both.check().status).toBe("unsat");
    expect(alone.check()).toMatchObject({ status: "unknown", reason: "unsupported" });
    alone.pop();
    expect(alone.check().status).toBe("sat");
  });
});
