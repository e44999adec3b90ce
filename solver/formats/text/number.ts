const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/**
 * The correctly rounded value of a whole token, or NaN. Takes Fortran's D exponents, and inf or infinity.
 * When the digits and the power of ten are both exact, one operation rounds correctly (Clinger, "How to read floating
 * point numbers accurately", 1990); the rest goes to the engine.
 */
export function parseNumber(bytes: Buffer, start: number, end: number): number {
  let p = start;
  const sign = bytes[p] === MINUS ? -1 : 1;
  if (sign < 0 || bytes[p] === PLUS) p++;
  const first = p;
  let mantissa = 0;
  let exponent = 0;
  for (; p < end && isDigit(bytes[p]); p++) mantissa = mantissa * 10 + (bytes[p] - ZERO);
  let digits = p - first;
  if (p < end && bytes[p] === POINT) {
    for (p++; p < end && isDigit(bytes[p]); p++, exponent--) mantissa = mantissa * 10 + (bytes[p] - ZERO);
    digits -= exponent;
  }
  if (digits === 0) {
    return end - first <= 8 && /^inf(inity)?$/i.test(bytes.toString("latin1", first, end)) ? sign * Infinity : NaN;
  }
  let fortran = false;
  if (p < end) {
    const letter = bytes[p++] | 32;
    fortran = letter === 100;
    if (!fortran && letter !== 101) return NaN;
    const direction = bytes[p] === MINUS ? -1 : 1;
    if (direction < 0 || bytes[p] === PLUS) p++;
    if (p >= end) return NaN;
    let power = 0;
    for (; p < end; p++) {
      if (!isDigit(bytes[p])) return NaN;
      power = power * 10 + (bytes[p] - ZERO);
    }
    exponent += direction * power;
  }
  if (mantissa <= Number.MAX_SAFE_INTEGER && exponent >= -22 && exponent <= 22) {
    return sign * (exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent]);
  }
  const text = bytes.toString("latin1", start, end);
  return Number(fortran ? text.replace(/d/i, "e") : text);
}
