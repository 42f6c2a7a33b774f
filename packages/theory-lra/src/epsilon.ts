import { Rational } from "@modulo-smt/terms";
import type { AtomTable } from "./atoms.js";
import type { ObservedTerms } from "./observed.js";
import type { DeltaRational } from "./simplex/delta-rational.js";
import type { Simplex } from "./simplex/simplex.js";

/** A value for δ, a power of ten, under which all bounds hold and all values that must differ still do. */
export function chooseEpsilon(simplex: Simplex, atoms: AtomTable, observed: ObservedTerms): Rational {
  const tenth = Rational.of(1, 10);
  let epsilon = Rational.ONE;
  const keepOrder = (first: DeltaRational, second: DeltaRational): void => {
    if (first.real.compare(second.real) * first.delta.compare(second.delta) >= 0) return;
    const crossing = second.real.sub(first.real).div(first.delta.sub(second.delta));
    while (epsilon.compare(crossing) >= 0) epsilon = epsilon.mul(tenth);
  };
  for (let variable = 0; variable < simplex.size; variable++) {
    const lower = simplex.lower[variable];
    const upper = simplex.upper[variable];
    if (lower !== undefined) keepOrder(lower.value, simplex.value(variable));
    if (upper !== undefined) keepOrder(upper.value, simplex.value(variable));
  }
  for (const { upper } of atoms.denied) keepOrder(upper.value, simplex.value(upper.variable));
  const values = observed.all.map((observation) => observed.valueOf(observation));
  if (values.some((value) => value.delta.sign !== 0)) {
    values.sort((left, right) => left.compare(right));
    for (let index = 1; index < values.length; index++) keepOrder(values[index - 1], values[index]);
  }
  return epsilon;
}
