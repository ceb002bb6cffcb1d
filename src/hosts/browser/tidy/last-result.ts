/** Remembers the last result, for as long as its inputs stay the same. */
export function lastResult<Result>(): (inputs: readonly unknown[], make: () => Result) => Result {
  let last: { inputs: readonly unknown[]; result: Result } | undefined;
  return (inputs, make) => {
    if (!last?.inputs.every((input, n) => input === inputs[n])) last = { inputs, result: make() };
    return last.result;
  };
}
