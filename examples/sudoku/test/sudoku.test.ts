import { expect, test } from "vitest";
import { solutionsOf } from "../src/sudoku.js";

const PUZZLE = ".54.6.1.....18.4...89....7..9.7.......7895..2..8....6...3..18.4......2......73...";

test("a proper puzzle has one solution, which keeps the rules", () => {
  const [solution, other] = solutionsOf(PUZZLE);
  expect(other).toBeUndefined();
  expect(solution).toMatch(new RegExp(`^${PUZZLE}$`));
  const placements = [...solution].flatMap((digit, cell) => {
    const [row, column] = [Math.floor(cell / 9), cell % 9];
    return [
      `${digit} row ${row}`,
      `${digit} column ${column}`,
      `${digit} box ${Math.floor(row / 3)} ${Math.floor(column / 3)}`,
    ];
  });
  expect(new Set(placements).size).toBe(3 * 81);
});

test("others have none or several", () => {
  expect([...solutionsOf("11".padEnd(81, "."))]).toEqual([]);
  const [first, second] = solutionsOf(PUZZLE.replace(/\d/, "."));
  expect([first.length, second.length, first === second]).toEqual([81, 81, false]);
});
