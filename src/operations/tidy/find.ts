import { msg, type Message } from '../../i18n/message.js';
import { GUESSED } from '../../library/fields.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import { basename, withoutExtension } from '../../util/path.js';
import type { OperationContext } from '../context.js';
import { groupEntries } from './groups.js';
import { Ledger, type Proposed } from './ledger.js';
import { Rejected } from './rejections.js';
import { OpenReview } from './review.js';
import { TrackColumns } from './tracks.js';
import type { Kind, Offer } from './types.js';
import type { Remark, Review, TidyOptions } from './views.js';

const FILES = import.meta.glob<Kind>('./kinds/*.ts', { import: 'default' });
/** Text is made readable and clean before it is compared with names, or spread to other tracks. */
const ORDER = [
  'encoding',
  'junk',
  'placeholders',
  'gaps',
  'names',
  'spelling',
  'guesses',
  'case',
  'covers',
  'duplicates',
];
/** Most kinds read these. */
const USUAL_FIELDS = [
  GUESSED,
  'album_id',
  'title',
  'artist',
  'album',
  'albumartist',
  'track',
  'disc',
  'year',
  'genres',
];
/** A pass over the table costs more than a column in it, so a run of all kinds reads these in the same one. */
const FURTHER_FIELDS = ['comments', 'comp', 'length', 'mb_artistid', 'mb_albumartistid', 'mb_albumid'];
const PROPOSALS_A_TURN = 2048;

/** Chard's own kinds in the order in which they run, then the plugins'. */
export async function allKinds(added: Iterable<Kind> = []): Promise<Kind[]> {
  const rank = (path: string): number => ORDER.indexOf(withoutExtension(basename(path))) + 1 || Infinity;
  const files = Object.entries(FILES).sort(([a], [b]) => rank(a) - rank(b));
  return [...(await Promise.all(files.map(([, load]) => load()))), ...added];
}

/** Throws for a name that is no kind's. */
export function kindsNamed(kinds: readonly Kind[], names: readonly string[]): Kind[] {
  const name = names.find((wanted) => !kinds.some((kind) => kind.name === wanted));
  if (name === undefined) return kinds.filter((kind) => names.includes(kind.name));
  throw new ChardError(
    msg('unknown-kind', 'There is no kind of proposal "{name}". The kinds are: {kinds}.', {
      name,
      kinds: kinds.map((kind) => kind.name).join(', '),
    }),
  );
}

/** Works out what could be mended. It changes nothing. */
export async function findProposals(context: OperationContext, options: TidyOptions = {}): Promise<Review> {
  const { library } = context;
  const { query, pattern, codePage, signal, onProgress } = options;
  const chosen = [...(codePage === undefined ? [] : ['encoding']), ...(pattern === undefined ? [] : ['names'])];
  const all = await allKinds(options.added);
  const names = [...(options.only ?? []), ...chosen];
  const kinds = names.length > 0 ? kindsNamed(all, names) : all;
  async function checkpoint(): Promise<void> {
    await options.checkpoint?.();
    signal?.throwIfAborted();
  }

  await library.mirror.preloadStored(
    'item',
    ['path', ...USUAL_FIELDS, ...(kinds === all ? FURTHER_FIELDS : [])],
    checkpoint,
  );
  const ids = library.queries.ids('item', '', { sort: [] });
  const among = query ? library.queries.ids('item', query, { among: options.among, sort: [] }) : options.among;
  const tracks = new TrackColumns(library, ids, among);
  for (const field of USUAL_FIELDS) {
    await checkpoint();
    tracks.stored(field);
  }
  // What the user asks for outright is not held back by an earlier no.
  const ledger = new Ledger(library, tracks, chosen.length > 0 ? undefined : new Rejected(library));
  const failures = new Map<string, Message>();
  const remarked: Remark[][] = [];
  let isPartial = false;

  for (const [done, kind] of kinds.entries()) {
    onProgress?.({ done, total: kinds.length, current: kind.name });
    await checkpoint();
    const values: Proposed[] = [];
    const offers: Offer[] = [];
    const remarks: Remark[] = [];
    try {
      await kind.find({
        context,
        tracks,
        pattern,
        codePage,
        signal,
        quick: options.quick ?? false,
        postpone: () => void (isPartial = true),
        checkpoint,
        propose(row, field, value, reason, sure) {
          ledger.field(field);
          values.push({ row, field, value, reason, sure });
        },
        offer: (offer) => void offers.push(offer),
        remark({ items, reason }) {
          const rows = items.flatMap((id) => tracks.rowOf(id) ?? []);
          if (!rows.some(tracks.isAsked)) return;
          remarks.push({
            kind: kind.name,
            items,
            label: tracks.text('album')[rows[0]!] || tracks.paths[rows[0]!]!,
            reason,
          });
        },
      });
    } catch (cause) {
      signal?.throwIfAborted();
      if (chosen.includes(kind.name)) throw cause;
      failures.set(kind.name, reasonOf(cause));
      continue;
    }
    for (let n = 0; n < values.length; n++) {
      if (n % PROPOSALS_A_TURN === 0) await checkpoint();
      ledger.addValue(kind.name, values[n]!);
    }
    for (const offer of offers) ledger.addOffer(kind, offer);
    remarked.push(remarks);
  }
  onProgress?.({ done: kinds.length, total: kinds.length });
  const groups = await groupEntries(tracks, ledger.byRow, checkpoint);
  return new OpenReview({
    context,
    tracks,
    kinds,
    failures,
    groups,
    byRow: ledger.byRow,
    isPartial,
    remarks: remarked.flat(),
  });
}
