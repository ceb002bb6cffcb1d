/** Gives `work`'s results in order, with up to `width` calls under way, so that waiting for one hides the others. */
export async function* mapAhead<Input, Result>(
  inputs: Iterable<Input> | AsyncIterable<Input>,
  width: number,
  work: (input: Input) => Promise<Result>,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  for await (const input of inputs) {
    const result = work(input);
    result.catch(() => undefined); // it is thrown in its turn, and must not count as unhandled until then
    running.push(result);
    if (running.length >= width) yield* running.splice(0, 1);
  }
  yield* running;
}
