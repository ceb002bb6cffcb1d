import * as v from 'valibot';
import { msg, toMessage, type Message, type Text } from '../../i18n/message.js';
import { checkValue } from '../../operations/edit/checks.js';
import type { Search } from '../../operations/tidy/types.js';
import { ChardError } from '../../util/errors.js';
import type { ProposalKind } from '../api/app.js';
import { id, iterableOf, parse, text } from './app-shapes.js';
import { sealWatch } from './facades/seal.js';

const value = v.union(
  [v.string(), v.number(), v.boolean(), v.array(v.string())],
  'must be text, a number or a list of texts',
);
const proposals = iterableOf(
  v.object(
    { id, field: v.string('must be text'), value, reason: text, sure: v.optional(v.boolean('must be true or false')) },
    'is missing',
  ),
);

/** Asks a plugin for its proposals, and passes them on once they have all been checked. */
export async function findFor(
  kind: ProposalKind,
  { context, tracks, signal, checkpoint, propose }: Search,
): Promise<void> {
  const { library } = context;
  const given = await kind.find(
    Object.freeze({
      ids: Array.from(tracks.ids).filter((_, row) => tracks.isAsked(row)),
      values: (field: string) => {
        const isList = library.typeOf('item', field)?.kind === 'list';
        const column = isList ? tracks.list(field).map((list) => [...list]) : tracks.known(field);
        return column.filter((_, row) => tracks.isAsked(row)).map((one) => one ?? null);
      },
    }),
    // A watch's checkpoint never throws.
    sealWatch({ signal, checkpoint: () => checkpoint().catch(() => {}) }),
  );
  const found = parse(
    proposals,
    given,
    ({ place, reason }) =>
      new ChardError(
        msg(
          'bad-proposals',
          '{place, select, top {find() must give a list of proposals} other {in what find() gave, {place} {reason}}}',
          { place, reason },
        ),
      ),
  );
  const reasons = new Map<Text, Message>();
  for (const { id, field, value, reason, sure = false } of found) {
    const row = tracks.rowOf(id);
    if (row === undefined) continue;
    checkValue(field, library.parse('item', field, Array.isArray(value) ? value.join('; ') : String(value)));
    if (!reasons.has(reason)) reasons.set(reason, toMessage(reason));
    propose(row, field, value, reasons.get(reason)!, sure);
  }
}
