import { asBound } from "../../model/builder.js";

/**
 * MPS gives a row's far side as a sum, and for some pairs of bounds no double makes that sum come out right. So a
 * range written with more digits than a double holds is added in decimal, exactly, and rounded once.
 */
const DOUBLE_DIGITS = 17;
const LONGEST_EXACT = 400;

interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

function toDecimal(text: string): Decimal {
  const [mantissa, power = "0"] = text.split(/[de]/i);
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

function add(a: Decimal, b: Decimal): Decimal {
  const exponent = Math.min(a.exponent, b.exponent);
  const aligned = (term: Decimal): bigint => term.digits * 10n ** BigInt(term.exponent - exponent);
  return { digits: aligned(a) + aligned(b), exponent };
}

/** The bound at the distance |range| from `side`, upwards for a direction of 1. `text` is the range as written. */
export function farSide(side: number, direction: 1 | -1, range: number, text: string): number {
  const width = Math.abs(asBound(range));
  if (width === Infinity) return direction * Infinity;
  if (text.length > DOUBLE_DIGITS && text.length <= LONGEST_EXACT && width > 0 && Number.isFinite(side)) {
    const { digits, exponent } = toDecimal(text.replace(/^[+-]/, ""));
    if (String(digits).length > DOUBLE_DIGITS) {
      const sum = add(toDecimal(String(side)), { digits: BigInt(direction) * digits, exponent });
      return Number(`${sum.digits}e${sum.exponent}`);
    }
  }
  return side + direction * width;
}

/** A G or an L row, and the range, that `farSide` turns back into exactly these bounds. Crossed bounds have none. */
export function rangeFor(lower: number, upper: number): { type: "G" | "L"; text: string } | undefined {
  const fitting = (text: string): ReturnType<typeof rangeFor> => {
    if (farSide(lower, 1, Number(text), text) === upper) return { type: "G", text };
    return farSide(upper, -1, Number(text), text) === lower ? { type: "L", text } : undefined;
  };
  if (lower > upper) return undefined;
  const short = fitting(String(upper - lower));
  if (short) return short;
  const { digits, exponent } = add(toDecimal(String(upper)), toDecimal(String(-lower)));
  const padded = String(digits).padEnd(DOUBLE_DIGITS + 1, "0");
  return fitting(`${padded[0]}.${padded.slice(1)}e${exponent + String(digits).length - 1}`);
}
