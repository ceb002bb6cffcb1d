import type { Text } from '../../i18n/message.js';
import type { FieldValue } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Records } from '../../library/types.js';
import { sameValue } from '../../library/values.js';
import { groupBy } from '../../util/group-by.js';
import { typedForm } from '../edit/form.js';
import { idOf, itemsOf, linksOf, offerId, type Entry } from './entries.js';
import { REJECTED } from './rejected-records.js';
import type { Rejection } from './views.js';

/** It names its track by id, which a move or a scan leaves as it is. */
interface Stored extends Omit<Rejection, 'id' | 'path'> {
  item: number;
  /** For a tag: each kind that had a part in it, with its value. */
  links?: { kind: string; value: FieldValue }[];
  from?: FieldValue;
}

const recordsOf = (library: LibraryCore): Records<Stored> => library.records(REJECTED);

/** What the user has said no to. */
export class Rejected {
  private readonly ids: Set<string>;
  private readonly byItem: Map<number, Stored[]>;

  constructor(library: LibraryCore) {
    const entries = recordsOf(library).entries();
    this.ids = new Set(entries.map(([id]) => id));
    this.byItem = groupBy(
      entries.map(([, stored]) => stored),
      ({ item }) => item,
    );
  }

  hasOffer(kind: string, key: string): boolean {
    return this.ids.has(offerId(kind, key));
  }

  /** A kind that went on from a rejected value would come back with its own half, so that counts as rejected too. */
  hasValue(item: number, field: string, kind: string, from: FieldValue, value: FieldValue): boolean {
    const covers = ({ links = [], ...stored }: Stored): boolean =>
      stored.field === field &&
      links.some(
        (link, n) => sameValue(link.value, value) || (n > 0 && link.kind === kind && sameValue(stored.from, from)),
      );
    return this.byItem.get(item)?.some(covers) ?? false;
  }
}

function recordOf(library: LibraryCore, entry: Entry, time: number): [string, Stored] {
  const common = { kind: entry.kind, item: itemsOf(entry)[0]!, time };
  if (entry.offer) {
    const { subject, before, after } = entry.offer;
    return [idOf(entry), { ...common, subject, before, after }];
  }
  const { field, before: from, last } = entry;
  const [before, after]: Text[] = [from, last.value].map((value) => typedForm(library, field, value));
  const links = linksOf(last).map(({ kind, value }) => ({ kind, value }));
  const id = `${entry.item}:${field}:${JSON.stringify(last.value)}`;
  return [id, { ...common, subject: field, before: before!, after: after!, field, from, links }];
}

/** Gives the ids of the rejections. */
export async function storeRejections(library: LibraryCore, entries: readonly Entry[]): Promise<string[]> {
  const time = Date.now();
  const made = entries.map((entry) => recordOf(library, entry, time));
  const records = recordsOf(library);
  library.transaction(() => made.forEach(([id, stored]) => records.set(id, stored)));
  await library.save();
  return made.map(([id]) => id);
}

/** Newest first. Those of a track that has left the library are kept out of sight, in case it comes back. */
export function listRejections(library: LibraryCore, among?: ArrayLike<number>): Rejection[] {
  const wanted = among && new Set(Array.from(among));
  const entries = recordsOf(library)
    .entries()
    .filter(([, { item }]) => wanted?.has(item) ?? true);
  const items = entries.map(([, { item }]) => item);
  const paths = library.column('item', 'path', items, { stored: true });
  return entries
    .flatMap(([id, { kind, field, subject, before, after, time }], n) =>
      paths[n] ? [{ id, kind, path: String(paths[n]), field, subject, before, after, time }] : [],
    )
    .sort((a, b) => b.time - a.time || Number(a.path > b.path) - Number(a.path < b.path));
}

/** Has these proposed again, or all that were rejected. */
export async function bringBack(library: LibraryCore, ids?: readonly string[]): Promise<void> {
  const records = recordsOf(library);
  library.transaction(() => (ids ?? records.keys()).forEach((id) => records.delete(id)));
  await library.save();
}
