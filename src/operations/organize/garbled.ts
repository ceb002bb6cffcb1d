import { msg, type Message } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import { mendGarbled, type Mend } from '../../text/garbled.js';
import { NAMING_FIELDS, suspectGroups } from '../tidy/garbled-groups.js';
import { textsMeantAsTheyAre } from '../tidy/rejected-records.js';

const GARBLED = msg('garbled', 'Its tags look garbled, and would give it an unreadable name. Tidy can mend them.');

/** The verdicts of the last look, by the texts that they are about: Organize asks again with each key that is typed. */
const lastVerdicts = new WeakMap<LibraryCore, Map<string, Map<string, Mend>>>();

/**
 * What the garbled names of tracks should read, by the track's place among `ids` and the field. A name whose mending
 * the user has rejected in Tidy is meant as it is.
 */
export function garbledNames(library: LibraryCore, ids: ArrayLike<number>): Map<number, Record<string, string>> {
  const read = (field: string): string[] =>
    library.column('item', field, ids, { stored: true }).map((value) => (typeof value === 'string' ? value : ''));
  const columns = {
    title: read('title'),
    artist: read('artist'),
    album: read('album'),
    albumartist: read('albumartist'),
  };
  let paths: string[] | undefined;
  let meant: Map<number, unknown[]> | undefined;
  const [earlier, verdicts] = [lastVerdicts.get(library), new Map<string, Map<string, Mend>>()];
  const found = new Map<number, Record<string, string>>();
  for (const places of suspectGroups((place) => (paths ??= read('path'))[place]!, columns)) {
    const texts = new Set<string>();
    for (const place of places) for (const field of NAMING_FIELDS) texts.add(columns[field][place]!);
    const key = [...texts].join('\0');
    const mends = earlier?.get(key) ?? mendGarbled(texts);
    verdicts.set(key, mends);
    for (const place of mends.size ? places : []) {
      const names: Record<string, string> = {};
      for (const field of NAMING_FIELDS) {
        const from = columns[field][place]!;
        const text = mends.get(from)?.text;
        if (text === undefined) continue;
        // By the text and not the field: an album artist may be a guess, which has no proposal of its own.
        const isMeant = (meant ??= textsMeantAsTheyAre(library)).get(ids[place]!)?.includes(from);
        if (!isMeant) found.set(place, Object.assign(names, { [field]: text }));
      }
    }
  }
  lastVerdicts.set(library, verdicts);
  return found;
}

/** For `MoveOptions.holdBack`. */
export const holdingGarbled =
  (library: LibraryCore) =>
  (ids: Uint32Array): Map<number, Message> =>
    new Map(Array.from(garbledNames(library, ids).keys(), (place) => [place, GARBLED]));
