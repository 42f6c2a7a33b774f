/** How an operator is typed, and the value that SMT-LIB gives it. */
export interface Meaning {
  /** The number of arguments, or `"many"` for two or more. Except for `concat` they have one width. */
  readonly arity: 1 | 2 | "many";
  /** The number of indices. */
  readonly indices?: number;
  /** The width of the result, if not that of the arguments: 0 for a formula, negative for bad indices. */
  width?(width: number, indices: readonly number[]): number;
  /** The result before it is cut to its width, from unsigned values. Longer argument lists fold from the left. */
  compute(a: bigint, b: bigint, width: number, indices: readonly number[]): bigint | boolean;
}

type Compute = Meaning["compute"];

const signed = (value: bigint, width: number): bigint => BigInt.asIntN(width, value);
const fitsSigned = (value: bigint, width: number): boolean => signed(value, width) === value;
const shift = (amount: bigint, width: number): bigint => (amount < width ? amount : BigInt(width));
const rotateLeft = (value: bigint, width: number, amount: number): bigint =>
  (value << BigInt(amount)) | (value >> BigInt(width - amount));

function signedModulo(a: bigint, b: bigint): bigint {
  if (b === 0n) return a;
  const remainder = a % b;
  return remainder !== 0n && remainder < 0n !== b < 0n ? remainder + b : remainder;
}

function describeOperators() {
  const many = (compute: Compute): Meaning => ({ arity: "many", compute });
  const unary = (compute: Compute): Meaning => ({ arity: 1, compute });
  const binary = (compute: Compute): Meaning => ({ arity: 2, compute });
  const predicate = (compute: Compute): Meaning => ({ arity: 2, width: () => 0, compute });
  const indexed = (width: NonNullable<Meaning["width"]>, compute: Compute, indices = 1): Meaning => ({
    arity: 1,
    indices,
    width,
    compute,
  });
  return {
    concat: many((a, b, widthOfB) => (a << BigInt(widthOfB)) | b),
    extract: indexed(
      (width, [high, low]) => (low <= high && high < width ? high - low + 1 : -1),
      (a, _b, _width, [, low]) => a >> BigInt(low),
      2,
    ),
    zero_extend: indexed(
      (width, [extra]) => width + extra,
      (a) => a,
    ),
    sign_extend: indexed(
      (width, [extra]) => width + extra,
      (a, _b, width) => signed(a, width),
    ),
    repeat: indexed(
      (width, [times]) => width * times || -1,
      (a, _b, width, [times]) => BigInt(`0b${a.toString(2).padStart(width, "0").repeat(times)}`),
    ),
    rotate_left: indexed(
      (width) => width,
      (a, _b, width, [amount]) => rotateLeft(a, width, amount % width),
    ),
    rotate_right: indexed(
      (width) => width,
      (a, _b, width, [amount]) => rotateLeft(a, width, width - (amount % width)),
    ),

    bvnot: unary((a) => ~a),
    bvand: many((a, b) => a & b),
    bvor: many((a, b) => a | b),
    bvxor: many((a, b) => a ^ b),
    bvnand: binary((a, b) => ~(a & b)),
    bvnor: binary((a, b) => ~(a | b)),
    bvxnor: binary((a, b) => ~(a ^ b)),
    bvcomp: { ...binary((a, b) => BigInt(a === b)), width: () => 1 },
    bvredor: { ...unary((a) => BigInt(a !== 0n)), width: () => 1 },
    bvredand: { ...unary((a, _b, width) => BigInt(signed(a, width) === -1n)), width: () => 1 },
    bvshl: binary((a, b, width) => a << shift(b, width)),
    bvlshr: binary((a, b, width) => a >> shift(b, width)),
    bvashr: binary((a, b, width) => signed(a, width) >> shift(b, width)),

    bvneg: unary((a) => -a),
    bvadd: many((a, b) => a + b),
    bvsub: many((a, b) => a - b),
    bvmul: many((a, b) => a * b),
    bvudiv: binary((a, b) => (b === 0n ? -1n : a / b)),
    bvurem: binary((a, b) => (b === 0n ? a : a % b)),
    bvsdiv: binary((a, b, width) => {
      if (b === 0n) return signed(a, width) < 0n ? 1n : -1n;
      return signed(a, width) / signed(b, width);
    }),
    bvsrem: binary((a, b, width) => (b === 0n ? a : signed(a, width) % signed(b, width))),
    bvsmod: binary((a, b, width) => signedModulo(signed(a, width), signed(b, width))),

    bvult: predicate((a, b) => a < b),
    bvule: predicate((a, b) => a <= b),
    bvugt: predicate((a, b) => a > b),
    bvuge: predicate((a, b) => a >= b),
    bvslt: predicate((a, b, width) => signed(a, width) < signed(b, width)),
    bvsle: predicate((a, b, width) => signed(a, width) <= signed(b, width)),
    bvsgt: predicate((a, b, width) => signed(a, width) > signed(b, width)),
    bvsge: predicate((a, b, width) => signed(a, width) >= signed(b, width)),

    bvnego: { ...unary((a, _b, width) => !fitsSigned(-signed(a, width), width)), width: () => 0 },
    bvuaddo: predicate((a, b, width) => (a + b) >> BigInt(width) !== 0n),
    bvusubo: predicate((a, b) => a < b),
    bvumulo: predicate((a, b, width) => (a * b) >> BigInt(width) !== 0n),
    bvsaddo: predicate((a, b, width) => !fitsSigned(signed(a, width) + signed(b, width), width)),
    bvssubo: predicate((a, b, width) => !fitsSigned(signed(a, width) - signed(b, width), width)),
    bvsmulo: predicate((a, b, width) => !fitsSigned(signed(a, width) * signed(b, width), width)),
    bvsdivo: predicate((a, b, width) => signed(b, width) === -1n && !fitsSigned(-signed(a, width), width)),
  } satisfies Record<string, Meaning>;
}

/** The SMT-LIB name of a bit-vector operator. */
export type OperatorName = keyof ReturnType<typeof describeOperators>;

export const MEANINGS: Readonly<Record<OperatorName, Meaning>> = /* @__PURE__ */ describeOperators();
