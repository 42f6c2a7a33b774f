import { constant, createSolver } from "@modulo-smt/solver";
import { array, arrays } from "@modulo-smt/theory-arrays";
import { euf, fn, sort } from "@modulo-smt/theory-euf";

// Words and operations have no meaning here but equality, so a proof holds for any word size and arithmetic.
const Word = sort("Word");
const initialMemory = array("memory", Word, Word);

/** An instruction of a register machine. The register that it writes comes first. */
export type Instruction =
  | readonly ["load", target: string, address: string]
  | readonly ["store", address: string, source: string]
  | readonly ["compute", target: string, operation: string, left: string, right: string];

export type Comparison =
  | { readonly equivalent: true }
  /** In the counterexample, the registers of each of these groups start with the same word. */
  | { readonly equivalent: false; readonly aliases: string[][] };

/** Runs a program on unknown registers and memory. Gives the final memory, and notes the registers it reads first. */
function run(program: readonly Instruction[], inputs: Set<string>): typeof initialMemory {
  const registers = new Map<string, ReturnType<typeof initialMemory.select>>();
  const read = (name: string): ReturnType<typeof initialMemory.select> => {
    if (!registers.has(name)) inputs.add(name);
    return registers.get(name) ?? constant(name, Word);
  };
  let memory = initialMemory;
  for (const instruction of program) {
    if (instruction[0] === "load") registers.set(instruction[1], memory.select(read(instruction[2])));
    else if (instruction[0] === "store") memory = memory.store(read(instruction[1]), read(instruction[2]));
    else {
      const [, target, operation, left, right] = instruction;
      registers.set(target, fn(operation, [Word, Word], Word)(read(left), read(right)));
    }
  }
  return memory;
}

/** Whether two programs always leave the same memory, given pairs of registers that start with different words. */
export function compare(
  before: readonly Instruction[],
  after: readonly Instruction[],
  different: readonly (readonly [string, string])[] = [],
): Comparison {
  const solver = createSolver({ theories: [euf(), arrays()] });
  solver.assert(different.map(([left, right]) => constant(left, Word).ne(constant(right, Word))));
  const inputs = new Set<string>();
  const result = solver.prove(run(before, inputs).eq(run(after, inputs)));
  if (result.status === "unknown") throw new Error(result.message);
  if (result.status === "proved") return { equivalent: true };

  const byWord = new Map<number, string[]>();
  for (const name of inputs) {
    const { index } = result.counterexample.get(constant(name, Word));
    byWord.set(index, [...(byWord.get(index) ?? []), name]);
  }
  return { equivalent: false, aliases: [...byWord.values()].filter((names) => names.length > 1) };
}
