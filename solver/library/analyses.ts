/** One solve may analyse a few patterns, and a process that meets ever new ones must not grow. */
const KEPT_ANALYSES = 8;

/** How long what was kept for the next solve, an analysis or a thread, waits for it. */
export const IDLE_MILLISECONDS = 10_000;

/** Orderings and symbolic analyses, kept from one solve to the next. The one used longest ago makes room. */
export class Analyses extends Map<string, unknown> {
  override get(key: string): unknown {
    const analysis = super.get(key);
    if (analysis !== undefined) this.set(key, analysis);
    return analysis;
  }

  override set(key: string, analysis: unknown): this {
    this.delete(key);
    const [oldest] = this.keys();
    if (this.size >= KEPT_ANALYSES) this.delete(oldest);
    return super.set(key, analysis);
  }
}
