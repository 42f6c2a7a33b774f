import { ArrayValue, arraySort } from "@modulo-smt/theory-arrays";
import { BitVec, Bool, enumeration, Int } from "modulo-smt";
import { expect, test } from "vitest";

const Memory = arraySort(Int, Int);

test("the order of writes and writes of the fill leave no trace", () => {
  const zeros = ArrayValue.filled(Memory, 0n);
  const one = zeros.with(10n, 1n).with(2n, 5n).with(7n, 0n);
  expect(one.key).toBe(zeros.with(2n, 9n).with(10n, 1n).with(2n, 5n).key);
  expect(one.entries).toEqual([
    { index: 2n, value: 5n },
    { index: 10n, value: 1n },
  ]);
  expect(String(one)).toBe("(store (store ((as const (Array Int Int)) 0) 2 5) 10 1)");
  expect(zeros.entries).toEqual([]);
});

test("over a finite index sort, keys agree exactly when all cells do", () => {
  const indices = [0n, 1n, 2n, 3n];
  const sort = arraySort(BitVec(2), Int);
  const cellsByKey = new Map();
  for (let code = 0; code < 3 * 4 ** 4; code++) {
    let value = ArrayValue.filled(sort, BigInt(code >> 8));
    for (const index of indices) {
      const digit = (code >> (2 * Number(index))) & 3;
      if (digit < 3) value = value.with(index, BigInt(digit));
    }
    const cells = indices.map((index) => value.get(index)).join();
    expect(cellsByKey.get(value.key) ?? cells).toBe(cells);
    cellsByKey.set(value.key, cells);
  }
  expect(cellsByKey.size).toBe(3 ** 4);
});

test("every version of a long, branching chain keeps its cells", () => {
  const versions = [ArrayValue.filled(Memory, -1n)];
  for (let step = 0; step < 5000; step++) {
    versions[step].with(-step - 1, 0n);
    versions.push(versions[step].with(step, BigInt(step)));
  }
  for (const step of [0, 15, 16, 255, 256, 4096, 4999]) {
    expect([versions[step].get(step), versions[5000].get(step)]).toEqual([-1n, BigInt(step)]);
    expect(versions[step].entries).toHaveLength(step);
  }
});

test("sorts know their size, and list that many different values", () => {
  const Trit = enumeration("Trit", ["low", "middle", "high"]);
  for (const [sort, size] of [
    [arraySort(Bool, Trit), 9],
    [arraySort(arraySort(Bool, Bool), Bool), 16],
    [arraySort(Int, enumeration("Unit", ["unit"])), 1],
  ]) {
    expect(sort.size).toBe(BigInt(size));
    expect(new Set(Array.from({ length: size }, (_, index) => sort.keyOf(sort.valueAt(index)))).size).toBe(
      size,
    );
  }
  expect(arraySort(BitVec(32), BitVec(8)).size).toBeUndefined();
});
