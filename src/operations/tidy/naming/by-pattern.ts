import { matchPattern, readPattern } from '../../../filenames/pattern.js';
import { msg } from '../../../i18n/message.js';
import { resolveAlias } from '../../../library/edits.js';
import { ChardError } from '../../../util/errors.js';
import { nearest } from '../../../util/nearest.js';
import { refuse } from '../../edit/checks.js';
import { whyNotOffered } from '../../edit/form.js';
import type { Search } from '../types.js';
import { ROWS_A_TURN } from './real-tags.js';

/** What the user's own pattern reads off each path. It replaces the tags that are there. */
export async function proposeByPattern(
  { context, tracks, propose, checkpoint }: Search,
  source: string,
): Promise<void> {
  const { library } = context;
  const known = library.fieldNames('item');
  const pattern = readPattern(source, (given) => {
    const name = resolveAlias('item', given);
    if (!known.includes(name)) {
      const meant = nearest(name, known);
      throw new ChardError(
        meant
          ? msg('pattern-field', 'There is no field "{name}". Did you mean {meant}?', { name, meant })
          : msg('pattern-field', 'There is no field "{name}". Write * for a part to skip.', { name }),
      );
    }
    refuse(whyNotOffered(library, name));
    return library.typeOf('item', name)?.kind === 'integer' ? 'number' : 'text';
  });
  const reason = msg('from-pattern', 'Read with the pattern {pattern}.', { pattern: source });
  for (let row = 0; row < tracks.count; row++) {
    if (row % ROWS_A_TURN === 0) await checkpoint();
    if (!tracks.isAsked(row)) continue;
    for (const [field, value] of matchPattern(pattern, tracks.paths[row]!) ?? [])
      propose(row, field, value, reason, true);
  }
}
