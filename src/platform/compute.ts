/** Threads for heavy work. */
export interface Compute {
  /** How many tasks can run at once. */
  readonly threads: number;
}
