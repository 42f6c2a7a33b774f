import {
  AND,
  CHOICE,
  FIRST,
  type Gates,
  INPUT,
  KIND,
  RECORD,
  SECOND,
  THIRD,
  type Wire,
  XOR,
} from "./gates.js";

/** The values of a wire in 32 runs of the circuit, one per bit. `values` has them for each gate. */
export function valuesOfWire(values: Int32Array, wire: Wire): number {
  return values[wire >> 1] ^ -(wire & 1);
}

/** Computes the gates from `start` on in 32 runs at once. The inputs must have their values already. */
export function simulate(gates: Gates, values: Int32Array, start: number): void {
  const { records, count } = gates;
  values[0] = -1;
  for (let gate = start; gate < count; gate++) {
    const at = gate * RECORD;
    const kind = records[at + KIND];
    if (kind === INPUT) continue;
    const a = valuesOfWire(values, records[at + FIRST]);
    const b = valuesOfWire(values, records[at + SECOND]);
    if (kind === AND) values[gate] = a & b;
    else if (kind === XOR) values[gate] = a ^ b;
    else {
      const c = valuesOfWire(values, records[at + THIRD]);
      values[gate] = kind === CHOICE ? (a & b) | (~a & c) : (a & b) | (c & (a | b));
    }
  }
}

/** The number on some wires in one of the 32 runs. */
export function readNumber(values: Int32Array, bits: readonly Wire[], run: number): bigint {
  let digits = "0b";
  for (let index = bits.length - 1; index >= 0; index--)
    digits += (valuesOfWire(values, bits[index]) >> run) & 1;
  return BigInt(digits);
}
