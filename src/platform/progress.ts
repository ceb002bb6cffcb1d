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
}
