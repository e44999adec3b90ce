export interface Check {
  readonly name: string;
  readonly value: number;
  readonly limit: number;
}

/** Whether a solution's claim holds, with what each check found and what it allows. */
export interface Proof {
  readonly holds: boolean;
  /** A sentence for each check that failed. */
  readonly failures: string[];
  readonly checks: Check[];
}

/** A value or a limit that is not finite fails. */
export function conclude(checks: Check[]): Proof {
  const failures: string[] = [];
  for (let k = 0; k < checks.length; k++) {
    const { name, value, limit } = checks[k];
    if (value <= limit && value > -Infinity && limit < Infinity) continue;
    failures.push(`The ${name} is ${value.toExponential(2)}, and may be at most ${limit.toExponential(2)}.`);
  }
  return { holds: failures.length === 0, failures, checks };
}

export function refuse(failure: string): Proof {
  return { holds: false, failures: [failure], checks: [] };
}

/** error / size, where no error passes even at no size. */
export function relative(error: number, size: number): number {
  return error === 0 ? 0 : error / size;
}
