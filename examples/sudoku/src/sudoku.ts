import { type BoolExpression, bool, createSolver, or } from "@modulo-smt/solver";

const NINE = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** The cells of each row, column and box. Cells are numbered from 0 to 80, row by row. */
const UNITS = NINE.flatMap((unit) => [
  NINE.map((index) => 9 * unit + index),
  NINE.map((index) => 9 * index + unit),
  NINE.map((index) => 27 * Math.floor(unit / 3) + 3 * (unit % 3) + 9 * Math.floor(index / 3) + (index % 3)),
]);

function exactlyOne(choices: readonly BoolExpression[]): BoolExpression[] {
  const pairs = choices.flatMap((choice, index) =>
    choices.slice(0, index).map((other) => or(choice.not(), other.not())),
  );
  return [or(choices), ...pairs];
}

/** Every solution, as 81 digits. The puzzle has a digit for each given cell, and `.` or `0` for each other. */
export function* solutionsOf(puzzle: string): Generator<string, void> {
  const givens = puzzle.match(/[\d.]/g) ?? [];
  if (givens.length !== 81) throw new RangeError(`A Sudoku has 81 cells, not ${givens.length}`);

  // A Boolean for each cell and digit propagates much better than an integer for each cell.
  const holds = givens.map((_, cell) => NINE.map((digit) => bool(`cell ${cell} is ${digit + 1}`)));
  const solver = createSolver();
  for (const [cell, given] of givens.entries()) {
    solver.assert(exactlyOne(holds[cell]));
    if (Number(given) > 0) solver.assert(holds[cell][Number(given) - 1]);
  }
  for (const unit of UNITS) {
    for (const digit of NINE) solver.assert(exactlyOne(unit.map((cell) => holds[cell][digit])));
  }

  for (const model of solver.solutions(holds.flat())) {
    yield holds.map((digits) => digits.findIndex((digit) => model.get(digit)) + 1).join("");
  }
}
