import { AND, CHOICE, FIRST, type Gates, KIND, RECORD, SECOND, THIRD, type Wire, XOR } from "./gates.js";

/** The values of a wire in 32 runs of the circuit, one per bit. `values` has them for each gate. */
export function valuesOfWire(values: Int32Array, wire: Wire): number {
  return values[wire >> 1] ^ -(wire & 1);
}

/** The output of a gate that is no input, in 32 runs at once. */
export function simulateGate(gates: Gates, gate: number, values: Int32Array): number {
  const records = gates.records;
  const at = gate * RECORD;
  const kind = records[at + KIND];
  const a = valuesOfWire(values, records[at + FIRST]);
  const b = valuesOfWire(values, records[at + SECOND]);
  if (kind === AND) return a & b;
  if (kind === XOR) return a ^ b;
  const c = valuesOfWire(values, records[at + THIRD]);
  return kind === CHOICE ? (a & b) | (~a & c) : (a & b) | (c & (a | b));
}
