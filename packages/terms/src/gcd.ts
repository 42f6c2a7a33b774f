/** The greatest common divisor of two safe integers. It is never negative. */
export function gcd(first: number, second: number): number {
  let larger = Math.abs(first);
  let smaller = Math.abs(second);
  // A remainder of doubles costs three times one of int32s, so leave this loop as soon as both fit.
  while (larger > 0x7fffffff || smaller > 0x7fffffff) {
    if (smaller === 0) return larger;
    const remainder = larger % smaller;
    larger = smaller;
    smaller = remainder;
  }
  let left = larger | 0;
  let right = smaller | 0;
  while (right !== 0) {
    const remainder = (left % right) | 0;
    left = right;
    right = remainder;
  }
  return left;
}

/** The greatest common divisor of two integers of any size. It is never negative. */
export function bigGcd(first: bigint, second: bigint): bigint {
  let larger = first < 0n ? -first : first;
  let smaller = second < 0n ? -second : second;
  while (larger > 0x1fffffffffffffn || smaller > 0x1fffffffffffffn) {
    if (smaller === 0n) return larger;
    const remainder = larger % smaller;
    larger = smaller;
    smaller = remainder;
  }
  return BigInt(gcd(Number(larger), Number(smaller)));
}
