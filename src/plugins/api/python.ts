/** A Python module. Its functions take and give text. One that runs for seconds without calling `alive()` is stopped. */
export interface PythonModule {
  call(name: string, argument: string): string;
}

export interface PythonRequest {
  /** The module's source. It can call `alive()` and each of `functions`. */
  source: string;
  functions?: Readonly<Record<string, (argument: string) => string>>;
  /** The user's own code that the module will run. They are shown it, and must agree. */
  userCode: string;
}
