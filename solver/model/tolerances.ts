// Every threshold that decides what counts as zero, equal or proven. Constants that only tune one method stay beside it.
// Kernels read these too, and would round an expression of whole numbers, so each is a plain literal.

/**
 * The model of rounding that all checks share: a computed sum is uncertain by this share of the magnitudes of its terms.
 * It is 16 times the unit roundoff, which covers the rounding of the stored numbers and of their products and sums.
 */
export const ROUNDING = 1.8e-15;

/**
 * A model's numbers were computed too, by a program whose terms we never see. Limits that miss one another by this share
 * of their size prove no conflict. It is far enough under the proof's tolerance for an answer to pass in spite of it.
 */
export const DATA_ROUNDING = 1e-12;

/** A bound of this magnitude or more means that there is none. */
export const INFINITE_BOUND = 1e20;

// The proof of an optimum, in multiples of the user's tolerance.

/** Each error must also be small against its own row or variable, since a norm hides a small row behind a large one. */
export const ENTRYWISE_TOLERANCES = 10;
/** A row's terms count in full up to this many times its bound. A point could meet any row by terms that only cancel. */
export const MOST_CANCELLATION = 1e5;
/** Beyond that they count for this share, which is still far above their rounding. */
export const CANCELLED_SHARE = 1e-4;
/** The errors' effect on the objective is summed without cancellation, and so gets more room than the gap. */
export const SUMMED_TOLERANCES = 10;
/** Rounding excuses no more of the gap than this, or a point that had drifted far along a ray would pass by it. */
export const MOST_GAP_ROUNDING = 100;
/** An entrywise error can hide a far better point or a conflict, so the solver looks on until it is this small. */
export const AIMED_SHARE = 1e-2;
/** For that aim, a row's terms count for this share: a conflict of a millisecond is still one in Unix time. */
export const OFFSET_SHARE = 1e-2;
/** A slope is measured against its variable's cost and this share of a small one, since other terms may be penalties. */
export const COST_FLOOR = 1e-2;
/** A variable with no cost has only those terms. By default this share allows a few roundings of them. */
export const COSTLESS_SHARE = 1e-7;

// The proof of a certificate.

/** Its error, against the amount by which it is positive or improves. */
export const CERTIFICATE_ERROR = 1e-6;
/**
 * That alone rules out only solutions of moderate size, which is how solvers come to call feasible problems infeasible.
 * So each equation must also hold to this share of its own terms. The certificate is then exact for data this near to
 * the stated data, whatever its units (Oettli and Prager, 1964).
 */
export const ENTRYWISE = 1e-10;
/** An equation of light weights may be off by the rounding of the heaviest, but its own terms must still cancel this far. */
export const LEAST_CANCELLATION = 1e-2;
