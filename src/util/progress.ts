export interface Progress {
  done: number;
  /** Unknown while a folder is still being listed. */
  total?: number;
  current?: string;
}

/** How a caller follows and stops long work. */
export interface Watch {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
  /** To be awaited between pieces of work. It lets other work run, and waits while the job is paused. Never throws. */
  checkpoint?: () => Promise<void>;
}
