// Outside plugins have no compiler behind them. Parsing leaves plain data, so the page gets neither markup nor code.
import * as v from 'valibot';
import { msg, type Message, type MessageValue, type Text } from '../../i18n/message.js';

/** A hand-made message must not fail while the page is drawn. */
function canBeWorded({ phrase, values }: Partial<Message>): boolean {
  try {
    if (phrase !== undefined) msg.call(undefined, 'other', phrase, values);
    return true;
  } catch {
    return false;
  }
}

const values: v.GenericSchema<unknown, Record<string, MessageValue>> = v.record(
  v.string(),
  v.lazy(() => v.union([v.string(), v.number(), message, v.array(message)])),
);
const message = v.object({ code: v.string(), phrase: v.string(), values: v.optional(values), message: v.string() });

export const plain = v.pipe(v.union([v.string(), v.number(), v.boolean()]), v.transform(String));

export const text: v.GenericSchema<unknown, Text> = v.union(
  [
    plain,
    v.pipe(
      v.object({ ...v.partial(message).entries, message: v.string() }),
      v.check((given) => canBeWorded(given), 'its phrase cannot be filled in from its values'),
    ),
  ],
  'must be text or a message',
);

export const id = v.pipe(v.number('must be an id'), v.safeInteger('must be an id'), v.minValue(1, 'must be an id'));

/** An array, a typed array, a set or a generator. */
export const iterableOf = <Entry>(entry: v.GenericSchema<unknown, Entry>): v.GenericSchema<unknown, Entry[]> =>
  v.pipe(
    v.custom<Iterable<unknown>>(
      (given) => typeof given === 'object' && given !== null && Symbol.iterator in given,
      'must be a list',
    ),
    v.transform((given) => Array.from(given)),
    v.array(entry),
  );

/** `fail` is told where the first fault lies, such as `0.type`, and what it is. */
export function parse<Output>(
  schema: v.GenericSchema<unknown, Output>,
  given: unknown,
  fail: (fault: { place: string; reason: string }) => Error,
): Output {
  const result = v.safeParse(schema, given, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw fail({ place: v.getDotPath(issue) ?? 'top', reason: issue.message });
}
