import { Rational } from "@modulo-smt/terms";

/** A number `real + delta * δ`, where δ is positive and smaller than anything that matters. `x < 3` is `x <= 3 - δ`. */
export class DeltaRational {
  /** The number 0. */
  static readonly ZERO: DeltaRational = /* @__PURE__ */ new DeltaRational(Rational.ZERO);

  /** The ordinary part. */
  readonly real: Rational;
  /** The multiple of δ. */
  readonly delta: Rational;

  /** Makes the number, by default with no infinitesimal part. */
  constructor(real: Rational, delta: Rational = Rational.ZERO) {
    this.real = real;
    this.delta = delta;
  }

  /** -1, 0 or 1. */
  get sign(): number {
    return this.real.sign || this.delta.sign;
  }

  /** Whether it is an integer, with no infinitesimal part. */
  get isInteger(): boolean {
    return this.real.isInteger && this.delta.sign === 0;
  }

  /** A primitive that is the same for equal values, for use as a `Map` key. */
  get key(): number | string {
    return this.delta.sign === 0 ? this.real.key : `${this.real} ${this.delta}`;
  }

  /** The sum. */
  add(other: DeltaRational): DeltaRational {
    const delta = other.delta.sign === 0 ? this.delta : this.delta.add(other.delta);
    return new DeltaRational(this.real.add(other.real), delta);
  }

  /** The difference. */
  sub(other: DeltaRational): DeltaRational {
    const delta = other.delta.sign === 0 ? this.delta : this.delta.sub(other.delta);
    return new DeltaRational(this.real.sub(other.real), delta);
  }

  /** The product with an ordinary number. */
  mul(factor: Rational): DeltaRational {
    return new DeltaRational(
      this.real.mul(factor),
      this.delta.sign === 0 ? this.delta : this.delta.mul(factor),
    );
  }

  /** Negative, zero or positive as this is below, at or above `other`. */
  compare(other: DeltaRational): number {
    return this.real.compare(other.real) || this.delta.compare(other.delta);
  }

  /** The greatest integer that is not above this. */
  floor(): Rational {
    return this.real.isInteger && this.delta.sign < 0 ? this.real.sub(Rational.ONE) : this.real.floor();
  }

  /** The least integer that is not below this. */
  ceil(): Rational {
    return this.real.isInteger && this.delta.sign > 0 ? this.real.add(Rational.ONE) : this.real.ceil();
  }

  /** The ordinary number that it is when δ has this value. */
  at(epsilon: Rational): Rational {
    return this.delta.sign === 0 ? this.real : this.real.add(this.delta.mul(epsilon));
  }
}
