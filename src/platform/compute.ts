/** Threads for heavy work. The pool in jobs/ decides when they start and end. */
export interface Compute {
  /** How many tasks can run at once. */
  readonly threads: number;
  /** Starts a thread that runs `serveTasks` of jobs/thread.ts. */
  start(listener: ThreadListener): ComputeThread;
}

export interface ThreadListener {
  message(data: unknown): void;
  /** The thread could not start, or died. */
  crash(cause: unknown): void;
}

export interface ComputeThread {
  /** Throws when the message cannot be copied. */
  post(message: unknown, transfer: readonly Transferable[]): void;
  /** An idle thread must not keep the process alive. */
  setIdle(isIdle: boolean): void;
  /** Stops it, whatever it is doing. */
  end(): void;
}
