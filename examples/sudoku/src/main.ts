import { solutionsOf } from "./sudoku.js";

const SAMPLE = ".54.6.1.....18.4...89....7..9.7.......7895..2..8....6...3..18.4......2......73...";

// Destructuring asks for two solutions at most.
const [first, second] = solutionsOf(process.argv[2] ?? SAMPLE);
if (first === undefined) console.log("There is no solution.");
else {
  for (const row of first.match(/.{9}/g) ?? []) console.log([...row].join(" "));
  console.log(second === undefined ? "This is the only solution." : "There are other solutions.");
}
