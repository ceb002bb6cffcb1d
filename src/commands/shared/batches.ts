import type { Batch } from '../../changes/types.js';
import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import type { CommandCall } from '../types.js';

/** The batch whose number was typed, if one was. */
export function namedBatch({ session, args }: CommandCall): Batch | undefined {
  if (args.length === 0) return undefined;
  const batch = session.changes.history().find(({ id }) => String(id) === args.join(' '));
  if (!batch)
    throw new ChardError(
      msg('no-such-change', 'There is no change number {number}. "history" lists them.', { number: args.join(' ') }),
    );
  return batch;
}
