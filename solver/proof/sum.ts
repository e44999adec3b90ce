/** A sum that keeps what rounding drops (Neumaier, 1974), and the size of its terms. */
export class Sum {
  terms = 0;
  private total = 0;
  private dropped = 0;

  add(term: number): void {
    const next = this.total + term;
    this.dropped += Math.abs(this.total) >= Math.abs(term) ? this.total - next + term : term - next + this.total;
    this.total = next;
    this.terms += Math.abs(term);
  }

  get value(): number {
    return this.total + this.dropped;
  }
}
