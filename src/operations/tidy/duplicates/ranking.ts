import { isLosslessFormat } from '../../../audio/lossless.js';
import { msg, sentences, type Message } from '../../../i18n/message.js';
import type { FieldValue } from '../../../library/fields.js';
import { isUnset } from '../../../library/values.js';
import type { Search } from '../types.js';
import type { FileLook } from './flaws.js';

/** What a file manager or a browser adds to the name of a second file or folder. */
const COPY_MARK = /(?: \(\d{1,2}\)| -? ?\(?cop(?:y|ie|ia)(?: \d+)?\)?| - Kopie)(?:\.\w+$|\/)|(?:^|\/)Copy of /i;
const TAGS = ['title', 'artist', 'album', 'albumartist', 'track', 'year', 'genres', 'mb_trackid'];
/** Bitrates that are closer than this sound alike, and other things decide. */
const BITRATE_STEP = 16000;

/** With this share of the fullest copy's tracks, sound counts for more: the few that it lacks are kept anyway. */
const NEARLY_WHOLE = 0.8;

/** What ranks a copy, the weightiest first. More is better. */
const MERITS = ['sound', 'whole', 'lossless', 'quality', 'tracks', 'tags', 'cover', 'name'] as const;
type Merit = (typeof MERITS)[number];

export interface Ranked extends Record<Merit, number> {
  rows: readonly number[];
  formats: string;
  bitrate: number;
  flaw?: Message;
}

const OF_THE_FILE = ['format', 'bitrate', 'bitdepth', 'samplerate', 'has_cover_art', 'mb_trackid'];

type Facts = (field: string, row: number) => FieldValue | undefined;

/** What is known of the tracks that have copies, by row. */
export interface Evidence {
  facts: Facts;
  looks: ReadonlyMap<number, FileLook>;
  recordingOf: ReadonlyMap<number, number>;
}

/** Fields that no other kind needs are read for these rows alone. */
export async function factsOf({ context, tracks, checkpoint }: Search, rows: readonly number[]): Promise<Facts> {
  const ids = rows.map((row) => tracks.ids[row]!);
  const places = new Map(rows.map((row, n) => [row, n]));
  const columns = new Map<string, (FieldValue | undefined)[]>();
  for (const field of OF_THE_FILE) {
    await checkpoint();
    columns.set(field, context.library.column('item', field, ids, { stored: true }));
  }
  return (field, row) => (columns.has(field) ? columns.get(field)![places.get(row)!] : tracks.stored(field)[row]);
}

function measure(
  { context, tracks }: Search,
  facts: Facts,
  rows: readonly number[],
  looks: ReadonlyMap<number, FileLook>,
): Omit<Ranked, 'tracks' | 'whole'> {
  const mean = (value: (row: number) => number): number => rows.reduce((sum, row) => sum + value(row), 0) / rows.length;
  const numberOf = (field: string, row: number): number => Number(facts(field, row)) || 0;
  const formatOf = (row: number): string => String(facts('format', row) ?? '');
  const flaws = rows.flatMap((row) => looks.get(row)?.flaw ?? []);
  const lossless = mean((row) => Number(isLosslessFormat(formatOf(row))));
  const bitrate = mean((row) => numberOf('bitrate', row));
  const hasArt = Boolean(context.library.album(numberOf('album_id', rows[0]!))?.stored('artpath'));
  return {
    rows,
    formats: [...new Set(rows.map(formatOf))].join(', '),
    bitrate,
    flaw: flaws[0],
    sound: -flaws.length,
    lossless,
    // A lossless file's bitrate only tells how well it was packed.
    quality:
      lossless === 1
        ? mean((row) => numberOf('bitdepth', row) * numberOf('samplerate', row))
        : Math.round(bitrate / BITRATE_STEP),
    tags: mean((row) => TAGS.filter((field) => !isUnset(facts(field, row))).length),
    name: mean((row) => Number(!COPY_MARK.test(tracks.paths[row]!))),
    cover: hasArt ? 1 : mean((row) => numberOf('has_cover_art', row)),
  };
}

/** In the order given. A track that a copy has twice counts once. */
export function measureCopies(
  search: Search,
  copies: readonly (readonly number[])[],
  { facts, looks, recordingOf }: Evidence,
): Ranked[] {
  const counts = copies.map((rows) => new Set(rows.map((row) => recordingOf.get(row) ?? -1 - row)).size);
  const most = counts.reduce((a, b) => Math.max(a, b));
  return copies.map((rows, n) => ({
    ...measure(search, facts, rows, looks),
    tracks: counts[n]!,
    whole: Number(counts[n]! >= most * NEARLY_WHOLE),
  }));
}

const decisive = (a: Ranked, b: Ranked): Merit | undefined => MERITS.find((merit) => a[merit] !== b[merit]);

export function compareCopies(a: Ranked, b: Ranked): number {
  const merit = decisive(a, b);
  return merit ? b[merit] - a[merit] : 0;
}

const WHY: Record<Exclude<Merit, 'whole'> | 'onlyCover' | 'album' | 'alike' | 'hiRes' | 'worseSound', Message> = {
  sound: msg('best-undamaged', 'The other copy has a file that is damaged or missing.'),
  tracks: msg('best-complete', 'The copy to keep has more of the album’s tracks.'),
  lossless: msg('best-lossless', 'The copy to keep is lossless.'),
  quality: msg('best-bitrate', 'The copy to keep has the higher bitrate.'),
  hiRes: msg('best-resolution', 'The copy to keep has the higher bit depth or sample rate.'),
  tags: msg('best-tags', 'The copy to keep has fuller tags.'),
  cover: msg('best-cover', 'The copy to keep has a cover.'),
  name: msg('best-name', 'The other’s name marks it as a copy.'),
  album: msg('best-on-album', 'The copy to keep is part of an album.'),
  alike: msg('copies-alike', 'The copies are as good as each other.'),
  onlyCover: msg('other-has-cover', 'Only another copy has a cover.'),
  worseSound: msg('other-sounds-better', 'Another copy has better sound.'),
};

export function whyBest([best, ...others]: readonly Ranked[], isOnAlbum: boolean): Message {
  const merit = isOnAlbum ? 'album' : (decisive(best!, others[0]!) ?? 'alike');
  const soundsBetter = (other: Ranked): boolean =>
    !other.flaw && (other.lossless - best!.lossless || other.quality - best!.quality) > 0;
  return sentences(
    WHY[merit === 'whole' ? 'tracks' : merit === 'quality' && best!.lossless === 1 ? 'hiRes' : merit],
    others.some(soundsBetter) && WHY.worseSound,
    best!.cover === 0 && others.some(({ cover }) => cover > 0) && WHY.onlyCover,
  );
}

export const describeCopy = ({ tracks, formats, bitrate, cover, flaw }: Ranked): Message =>
  sentences(
    msg(
      'copy',
      '{tracks, plural, one {# track} other {# tracks}}, {formats}, {kbps} kbps{cover, select, yes {, with a cover} other {}}.',
      { tracks, formats, kbps: Math.round(bitrate / 1000), cover: cover > 0 ? 'yes' : 'no' },
    ),
    flaw,
  );
