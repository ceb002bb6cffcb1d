import { distinct, msg, type Message } from '../../i18n/message.js';
import { sameValue } from '../../library/values.js';
import { ChardError } from '../../util/errors.js';
import { dirname } from '../../util/path.js';
import type { OperationContext } from '../context.js';
import { checkValue } from '../edit/checks.js';
import { typedForm } from '../edit/form.js';
import { applyEntries } from './apply.js';
import { idOf, itemsOf, linksOf, valueOf, type Entry } from './entries.js';
import { groupKey, type Group } from './groups.js';
import { storeRejections } from './rejections.js';
import type { TrackColumns } from './tracks.js';
import type { Kind } from './types.js';
import type {
  AlbumGroup,
  ApplyOptions,
  Counts,
  Filter,
  KindGroup,
  Page,
  Proposal,
  Remark,
  Review,
  Tidied,
} from './views.js';

interface Found {
  context: OperationContext;
  tracks: TrackColumns;
  kinds: readonly Kind[];
  failures: ReadonlyMap<string, Message>;
  groups: readonly Group[];
  isPartial: boolean;
  remarks: readonly Remark[];
  byRow: (Entry[] | undefined)[];
}

const pageOf = <One>(all: readonly One[], { offset = 0, limit = Infinity }: Page): One[] =>
  all.slice(offset, offset + limit);

function countsOf(entries: readonly Entry[]): Counts {
  const tracks = new Set<number>();
  let [sure, ticked] = [0, 0];
  for (const entry of entries) {
    if (entry.offer) entry.offer.items.forEach((id) => tracks.add(id));
    else tracks.add(entry.item);
    if (entry.sure) sure++;
    if (entry.ticked) ticked++;
  }
  return { proposals: entries.length, tracks: tracks.size, sure, ticked };
}

function testOf({ ids, kind, items, sure, ticked, removes, tags }: Filter): (entry: Entry) => boolean {
  const wanted = ids && new Set(ids);
  const among = items && new Set(items);
  return (entry) =>
    (kind === undefined || entry.kind === kind) &&
    (sure === undefined || entry.sure === sure) &&
    (ticked === undefined || entry.ticked === ticked) &&
    (tags === undefined || !entry.offer === tags) &&
    (removes === undefined || Boolean(entry.offer?.removes) === removes) &&
    (!among || itemsOf(entry).some((id) => among.has(id))) &&
    (!wanted || wanted.has(idOf(entry)));
}

export class OpenReview implements Review {
  private readonly byKey: Map<string, Group>;
  /** Those that the user has ticked, unticked, edited or chosen for. */
  private readonly decided = new Set<Entry>();
  private all: Entry[] | undefined;
  private offers: Map<string, Entry> | undefined;

  constructor(private readonly found: Found) {
    this.byKey = new Map(found.groups.map((group) => [group.key, group]));
  }

  get isPartial(): boolean {
    return this.found.isPartial;
  }

  counts(filter: Filter = {}): Counts {
    return countsOf(this.matching(filter));
  }

  kinds(filter: Filter = {}): KindGroup[] {
    const { kinds, failures } = this.found;
    const byKind = new Map(kinds.map(({ name }) => [name, [] as Entry[]]));
    for (const entry of this.matching(filter)) byKind.get(entry.kind)!.push(entry);
    return kinds.flatMap(({ name, title, description }) => {
      const [entries, failure] = [byKind.get(name)!, failures.get(name)];
      return entries.length > 0 || failure
        ? { name, title, description, ...countsOf(entries), ...(failure && { failure }) }
        : [];
    });
  }

  albums(filter: Filter = {}, page: Page = {}): { total: number; groups: AlbumGroup[] } {
    const test = testOf(filter);
    const groups = this.groupsIn(filter).filter(({ entries }) => entries.some(test));
    return { total: groups.length, groups: pageOf(groups, page).map((group) => this.describeGroup(group, test)) };
  }

  proposals(filter: Filter = {}, page: Page = {}): { total: number; proposals: Proposal[] } {
    const entries = this.matching(filter);
    return { total: entries.length, proposals: pageOf(entries, page).map((entry) => this.describe(entry)) };
  }

  remarks(): readonly Remark[] {
    return this.found.remarks;
  }

  tick(filter: Filter, ticked: boolean): void {
    for (const entry of this.matching(filter)) this.decide(entry, ticked);
  }

  edit(id: string, text: string): Proposal {
    const entry = this.entry(id);
    if (entry.offer) throw new ChardError(msg('not-a-value', 'This proposal has no value to edit.'));
    const value = this.found.context.library.parse('item', entry.field, text);
    checkValue(entry.field, value);
    entry.edited = sameValue(value, entry.last.value) ? undefined : value;
    this.decide(entry, true);
    return this.describe(entry);
  }

  choose(id: string, alternative: number): Proposal {
    const entry = this.entry(id);
    if (!entry.offer?.alternatives?.[alternative]) {
      throw new ChardError(msg('no-such-alternative', 'This proposal has no such choice.'));
    }
    entry.alternative = alternative;
    this.decided.add(entry);
    return this.describe(entry);
  }

  async reject(filter: Filter): Promise<string[]> {
    const entries = this.matching(filter);
    const ids = await storeRejections(this.found.context.library, entries);
    const { tracks, byRow } = this.found;
    // An unsure value that went on from a rejected one would bring that in after all.
    const further = entries.flatMap((entry) => (entry.sure && this.byId(`${idOf(entry)}?`)) || []);
    const gone = new Set([...entries, ...further]);
    const stays = (entry: Entry): boolean => !gone.has(entry);
    const rows = new Set(entries.map(({ row }) => row));
    for (const row of rows) byRow[row] = byRow[row]?.filter(stays);
    for (const key of new Set([...rows].map((row) => groupKey(tracks, row)))) {
      const group = this.byKey.get(key)!;
      group.entries = group.entries.filter(stays);
    }
    this.all = this.offers = undefined;
    return ids;
  }

  carryOver(earlier: Review): void {
    if (!(earlier instanceof OpenReview) || earlier.decided.size === 0) return;
    const decisions = new Map([...earlier.decided].map((entry) => [idOf(entry), entry]));
    for (const entry of this.matching({ ids: [...decisions.keys()] })) {
      const old = decisions.get(idOf(entry))!;
      if (entry.offer && old.offer) {
        const kept = old.offer.alternatives?.[old.alternative]?.items.join();
        const same = entry.offer.alternatives?.findIndex(({ items }) => items.join() === kept) ?? 0;
        if (same < 0 || entry.offer.items.length !== old.offer.items.length) continue;
        entry.alternative = same;
      } else if (!entry.offer && !old.offer) {
        if (!sameValue(entry.before, old.before) || !sameValue(entry.last.value, old.last.value)) continue;
        entry.edited = old.edited;
      }
      this.decide(entry, old.ticked);
    }
  }

  apply(filter: Filter = { ticked: true }, options: ApplyOptions = {}): Promise<Tidied> {
    return applyEntries(this.found.context, this.found.tracks, this.matching(filter), options);
  }

  private decide(entry: Entry, ticked: boolean): void {
    entry.ticked = ticked;
    this.decided.add(entry);
  }

  private groupsIn({ album }: Filter): readonly Group[] {
    if (album === undefined) return this.found.groups;
    const group = this.byKey.get(album);
    return group ? [group] : [];
  }

  private matching(filter: Filter): readonly Entry[] {
    const { ids, album } = filter;
    if (ids) {
      const test = testOf({ ...filter, ids: undefined });
      const isInAlbum = ({ row }: Entry): boolean => album === undefined || groupKey(this.found.tracks, row) === album;
      return [...new Set(ids)].flatMap((id) => this.byId(id) ?? []).filter((entry) => test(entry) && isInAlbum(entry));
    }
    const entries = album === undefined ? this.everyEntry() : (this.byKey.get(album)?.entries ?? []);
    return Object.keys(filter).length === 0 ? entries : entries.filter(testOf(filter));
  }

  private everyEntry(): Entry[] {
    if (this.all) return this.all;
    this.all = [];
    for (const { entries } of this.found.groups) for (const entry of entries) this.all.push(entry);
    return this.all;
  }

  /** A tag's id starts with its track's, so only the offers need an index. */
  private byId(id: string): Entry | undefined {
    const { tracks, byRow } = this.found;
    const row = tracks.rowOf(parseInt(id, 10));
    if (row !== undefined) return tracks.isAsked(row) ? byRow[row]?.find((entry) => idOf(entry) === id) : undefined;
    this.offers ??= new Map(this.everyEntry().flatMap((entry) => (entry.offer ? [[idOf(entry), entry] as const] : [])));
    return this.offers.get(id);
  }

  private entry(id: string): Entry {
    const entry = this.byId(id);
    if (!entry) throw new ChardError(msg('no-such-proposal', 'That proposal is no longer there.'));
    return entry;
  }

  private describeGroup({ key, entries }: Group, test: (entry: Entry) => boolean): AlbumGroup {
    const { text, paths } = this.found.tracks;
    const shown = entries.filter(test);
    const shared = (field: string): string => {
      const values = new Set(entries.map(({ row }) => text(field)[row]!));
      return values.size === 1 ? [...values][0]! : '';
    };
    const folder = dirname(paths[shown[0]!.row]!);
    return {
      key,
      artist: shared('albumartist') || shared('artist'),
      album: shared('album'),
      folder,
      ...countsOf(shown),
    };
  }

  private describe(entry: Entry): Proposal {
    const { context, tracks } = this.found;
    const { kind, row, sure, ticked } = entry;
    const id = idOf(entry);
    const album = groupKey(tracks, row);
    const path = tracks.paths[row]!;
    if (entry.offer) {
      const { items, subject, before, reason, removes = false, alternatives } = entry.offer;
      const edited = entry.alternative > 0;
      const after = edited ? alternatives![entry.alternative]!.label : entry.offer.after;
      const choice = alternatives && { alternatives, alternative: entry.alternative };
      const reasons = [reason];
      return {
        id,
        kind,
        album,
        items,
        path,
        subject,
        before,
        after,
        reasons,
        sure,
        removes,
        ticked,
        edited,
        ...choice,
      };
    }
    // One plain literal, as there may be hundreds of thousands: a spread is ten times slower.
    const { field, last } = entry;
    return {
      id,
      kind,
      album,
      items: [entry.item],
      path,
      field,
      subject: field,
      before: typedForm(context.library, field, entry.before),
      after: typedForm(context.library, field, valueOf(entry)),
      reasons: last.earlier ? distinct(linksOf(last).map(({ reason }) => reason)) : [last.reason],
      sure,
      removes: false,
      ticked,
      edited: entry.edited !== undefined,
    };
  }
}
