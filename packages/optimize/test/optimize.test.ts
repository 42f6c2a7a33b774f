import { Int, int, Real, real, sum } from "@modulo-smt/arith";
import { modelBased } from "@modulo-smt/combination-model-based";
import { maximize, minimize, optimize, optimizeAsync, prefer } from "@modulo-smt/optimize";
import { and, bool, createSolver, distinct, ite, not, or } from "@modulo-smt/solver";
import { dl } from "@modulo-smt/theory-dl";
import { euf, fn } from "@modulo-smt/theory-euf";
import { lia } from "@modulo-smt/theory-lia";
import { lra } from "@modulo-smt/theory-lra";
import { describe, expect, test } from "vitest";

function generator(seed: number) {
  let state = seed * 7919 + 1;
  return (limit: number) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

const summary = (result) =>
  result.optima?.map(({ kind, value }) => (kind === "unbounded" ? kind : `${kind} ${value}`));

function solverWith(theories, ...formulas) {
  const solver = createSolver({ theories, combination: modelBased() });
  solver.assert(formulas);
  return solver;
}

function jobShop(size: number) {
  const below = generator(size);
  const end = int("end");
  const machines = Array.from({ length: size }, () => []);
  const formulas = [];
  for (let job = 0; job < size; job++) {
    const route = machines.map((tasks) => ({ tasks, rank: below(1000) })).sort((a, b) => a.rank - b.rank);
    let ready = Int.from(0);
    route.forEach(({ tasks }, step) => {
      const start = int(`s${job}_${step}`);
      formulas.push(start.ge(ready));
      ready = start.add(1 + below(99));
      for (const other of tasks) formulas.push(or(other.finish.le(start), ready.le(other.start)));
      tasks.push({ start, finish: ready });
    });
    formulas.push(end.ge(ready));
  }
  return { end, formulas };
}

describe.each([
  ["lra", lra],
  ["dl", dl],
  ["lia", lia],
])("real objectives with %s", (_name, plugin) => {
  const [x, y] = [real("x"), real("y")];
  test.each([
    [[x.le("7/2")], "attained 7/2"],
    [[x.lt(3)], "approached 3"],
    [[x.le(3), x.ne(3)], "approached 3"],
    [[or(x.lt(3), x.eq(3))], "attained 3"],
    [[x.le(y), or(y.lt(2), and(y.gt(5), y.lt(8)))], "approached 8"],
    [[or(x.le(0), x.ge(y)), y.ge(1000)], "unbounded"],
    [[distinct(x, y), x.le(y), y.le(1)], "approached 1"],
  ])("maximising under %s gives %s", (formulas, expected) => {
    expect(summary(optimize(solverWith([plugin()], ...formulas), [maximize(x)]))).toEqual([expected]);
  });
});

describe("optimize", () => {
  test("matches brute force on random integer problems with several objectives", () => {
    const range = [-2, -1, 0, 1, 2, 3];
    const points = range.flatMap((a) => range.flatMap((b) => range.map((c) => [a, b, c])));
    const unknowns = [int("a"), int("b"), int("c")];
    let solved = 0;
    for (let seed = 0; seed < Number(process.env.OPTIMIZE_SEEDS ?? 40); seed++) {
      const below = generator(seed);
      const linear = () => {
        const factors = unknowns.map(() => below(9) - 4);
        const expression = sum(unknowns.map((unknown, index) => unknown.mul(factors[index])));
        const at = (point) => factors.reduce((total, factor, index) => total + factor * point[index], 0);
        if (below(6) > 0) return { expression, at };
        if (below(2) > 0) return { expression: expression.abs(), at: (point) => Math.abs(at(point)) };
        return { expression: expression.div(3), at: (point) => Math.floor(at(point) / 3) };
      };
      const atom = () => {
        const [{ expression, at }, limit] = [linear(), below(9) - 4];
        if (below(4) === 0) return { formula: expression.ne(limit), at: (point) => at(point) !== limit };
        return { formula: expression.le(limit), at: (point) => at(point) <= limit };
      };
      const clauses = Array.from({ length: 4 }, () => [atom(), atom()]);
      const goals = Array.from({ length: 3 }, () => {
        const [{ expression, at }, kind] = [linear(), below(3)];
        if (kind < 2)
          return { objective: [minimize, maximize][kind](expression), at, sign: kind === 0 ? 1 : -1 };
        const soft = Array.from({ length: 10 }, () => ({ ...atom(), weight: below(8) - 1 }));
        const penalty = (point) =>
          soft.reduce((total, { at, weight }) => total + (at(point) ? 0 : weight), 0);
        return {
          objective: prefer(soft.map(({ formula, weight }) => [formula, weight])),
          at: penalty,
          sign: 1,
        };
      });
      const solver = solverWith(
        [lia()],
        ...unknowns.map((unknown) => unknown.between(-2, 3)),
        ...clauses.map((clause) => or(clause.map(({ formula }) => formula))),
      );
      const result = optimize(
        solver,
        goals.map(({ objective }) => objective),
      );
      let best = points.filter((point) => clauses.every((clause) => clause.some(({ at }) => at(point))));
      expect(result.status).toBe(best.length > 0 ? "sat" : "unsat");
      if (best.length === 0) continue;
      solved++;
      const expected = goals.map(({ at, sign }) => {
        const least = Math.min(...best.map((point) => sign * at(point)));
        best = best.filter((point) => sign * at(point) === least);
        return `attained ${sign * least}`;
      });
      expect(summary(result), `seed ${seed}`).toEqual(expected);
      expect(best).toContainEqual(unknowns.map((unknown) => Number(result.model.get(unknown))));
    }
    expect(solved).toBeGreaterThan(20);
  });

  test("solves Max-SAT with no theory", () => {
    const pigeons = Array.from({ length: 7 }, (_, pigeon) =>
      [0, 1, 2, 3].map((hole) => bool(`p${pigeon}_${hole}`)),
    );
    const solver = createSolver();
    pigeons.forEach((holes, pigeon) => {
      for (const other of pigeons.slice(0, pigeon))
        solver.assert(holes.map((seat, hole) => not(and(seat, other[hole]))));
    });
    const result = optimize(solver, [prefer(pigeons.map((holes, pigeon) => [or(holes), pigeon + 1]))]);
    expect(summary(result)).toEqual(["attained 6"]);
  });

  test("tells unbounded integers from those that only the relaxation lets go far", () => {
    const [x, y] = [int("x"), int("y")];
    expect(
      summary(optimize(solverWith([lia()], x.mul(3).eq(y.mul(7).add(1))), [maximize(x), minimize(y)]))[0],
    ).toBe("unbounded");
    const solver = solverWith([lia()], x.mod(1000).eq(1), x.le(10n ** 30n));
    expect(summary(optimize(solver, [maximize(x)]))).toEqual([`attained ${10n ** 30n - 999n}`]);
  });

  test("optimises reals that depend on integers", () => {
    const [count, x] = [int("count"), real("x")];
    const solver = solverWith([lia()], x.lt(count.toReal().mul("1/2")), count.toReal().add(x).le(10));
    expect(summary(optimize(solver, [maximize(x)]))).toEqual(["attained 3"]);
  });

  test("respects congruence", () => {
    const [x, y] = [real("x"), real("y")];
    const f = fn("f", [Real], Real);
    const make = (...more) => solverWith([euf(), lra()], x.le(y), y.le(5), f(5).eq(0), ...more);
    expect(summary(optimize(make(f(x).gt(1)), [maximize(x)]))).toEqual(["approached 5"]);
    expect(summary(optimize(make(), [maximize(x), maximize(f(x))]))).toEqual(["attained 5", "attained 0"]);
    expect(summary(optimize(make(), [maximize(f(x))]))).toEqual(["unbounded"]);
  });

  test("finds the shortest job shop schedule with difference logic alone, in few checks", () => {
    const { end, formulas } = jobShop(7);
    const solver = solverWith([dl()], ...formulas);
    const [{ kind, value }] = optimize(solver, [minimize(end)]).optima;
    expect(solver.statistics().checks).toBeLessThan(40);
    expect(kind).toBe("attained");
    expect(solverWith([lia()], ...formulas, end.lt(value)).check().status).toBe("unsat");
  });

  test("gives the best model so far when it is stopped, and leaves the solver as it was", async () => {
    const { end, formulas } = jobShop(8);
    const solver = solverWith([dl()], ...formulas);
    const { size } = solver.termSolver.terms;
    const controller = new AbortController();
    const seen = [];
    const onModel = (model) => {
      if (seen.push(model.get(end)) === 3) controller.abort();
    };
    const result = await optimizeAsync(solver, [minimize(end)], { signal: controller.signal, onModel });
    expect([result.status, result.reason, ...summary(result)]).toEqual([
      "unknown",
      "aborted",
      `unproven ${seen[2]}`,
    ]);
    expect(seen[0] > seen[1] && seen[1] > seen[2]).toBe(true);
    expect(solver.termSolver.terms.size).toBe(size);
    expect(solver.check({ assume: [end.gt(seen[0])] }).status).toBe("sat");
  });

  test("takes assumptions, and gives a core when there is no solution", () => {
    const [x, flag] = [real("x"), bool("flag")];
    const solver = solverWith([lra()], x.le(ite(flag, Real.from(9), Real.from(2))));
    expect(summary(optimize(solver, [maximize(x)], { assume: [not(flag)] }))).toEqual(["attained 2"]);
    expect(summary(optimize(solver, [maximize(x)]))).toEqual(["attained 9"]);
    const tooMuch = x.gt(9);
    expect(optimize(solver, [maximize(x)], { assume: [tooMuch] })).toEqual({
      status: "unsat",
      core: [tooMuch],
    });
  });

  test("does not claim an optimum for an objective that the plugins cannot decide", () => {
    const [x, y] = [real("x"), real("y")];
    const result = optimize(solverWith([lra()], x.between(0, 1), y.between(0, 1)), [maximize(x.mul(y))]);
    expect([result.status, result.reason, result.optima[0].kind]).toEqual([
      "unknown",
      "unsupported",
      "unproven",
    ]);
  });
});
