const given = JSON.parse(process.env.TUNE ?? "{}");
export const T = (name: string, fallback: number): number => given[name] ?? fallback;
export const DEBUG = !!process.env.QDEBUG;
export const COUNT = { factors: 0, solves: 0, refactors: 0, polished: 0, proofs: 0 };
