import { isPlaceholder } from '../../../filenames/placeholders.js';
import { msg } from '../../../i18n/message.js';
import { flatCaseOf, looksStyled, type Flat } from '../../../text/letter-case.js';
import { englishness, sentenceCase, titleCase } from '../../../text/title-case.js';
import { storedAt } from '../text-fields.js';
import type { Kind, Search } from '../types.js';

const REASONS = {
  lower: msg('case-lower', 'It is all in small letters.'),
  upper: msg('case-upper', 'It is all in capitals.'),
  mixed: msg('case-mixed', 'It is not in title case.'),
};

/** How an English title with both cases is written: `Out of the Blue`, `Out Of The Blue` or `Out of the blue`. */
type Style = 'title' | 'every word' | 'sentence';

const MINOR_WORD = / (?:a|an|the|and|of|to|in|on|at|for|by) (?=\p{L})/iu;
const SMALL_WORD = /(?:^|[ ([])\p{Ll}{4}/u;
/** Only these are capitals by mistake. `In` and `On` may belong to a verb, as in `Turn On the Light`. */
const CAPITAL_MINOR_WORD = /\p{L} (?:An|The|And|Of) \p{L}/u;
/** Scripts with no case, beside which Latin words are as their artist styles them. */
const CASELESS = /\p{Lo}/u;

function styleOf(text: string): Style {
  if (CAPITAL_MINOR_WORD.test(text)) return 'every word';
  if (!SMALL_WORD.test(text)) return 'title';
  // What stands in brackets or after a colon is often small on purpose: `Salt (live version)`.
  const main = text
    .replace(/(?<=.)(?:[([:]| - | f(?:ea)?t\b).*/, '')
    .replace(/ (?:with|from|into|over|upon|onto)\b/g, '');
  return SMALL_WORD.test(main) ? 'sentence' : 'title';
}

/** The styles that are rare in this library. One that it has a lot of is its owner's taste. */
async function strayStyles({ tracks, checkpoint }: Search): Promise<Set<Style>> {
  const titles = tracks.text('title');
  const counts = { title: 0, 'every word': 0, sentence: 0 };
  const stride = Math.ceil(titles.length / 4000);
  for (let row = 0; row < titles.length; row += stride) {
    const title = titles[row]!;
    const style = MINOR_WORD.test(title) && !flatCaseOf(title) && englishness(title) > 0 ? styleOf(title) : undefined;
    if (style) counts[style]++;
  }
  await checkpoint();
  const total = counts.title + counts['every word'] + counts.sentence;
  const isRare = (style: Style): boolean => counts[style] * 4 <= total || counts[style] < 10;
  return new Set((['every word', 'sentence'] as const).filter(isRare));
}

/** What the titles of an album have in common. */
interface Setting {
  /** The case that most of them are flat in. */
  flat: Flat | undefined;
  englishness: () => number;
}

function settingOf(titles: readonly string[]): Setting {
  const flats = titles.map(flatCaseOf);
  const flat = (['lower', 'upper'] as const).find(
    (one) => flats.filter((own) => own === one).length * 2 > titles.length,
  );
  let score: number | undefined;
  return { flat, englishness: () => (score ??= titles.reduce((sum, title) => sum + englishness(title), 0)) };
}

function recased(text: string, setting: Setting, stray: ReadonlySet<Style>): string | undefined {
  const flat = flatCaseOf(text);
  if (!flat) {
    const style = styleOf(text);
    if (!stray.has(style) || CASELESS.test(text)) return undefined;
    return englishness(text) > 0 && setting.englishness() > 0 ? titleCase(text) : undefined;
  }
  const isOneWord = !/\p{L}{2}.*[\s_].*\p{L}|\p{L}\s.*\p{L}{2}/u.test(text);
  // Among titles that have both cases, one word of one case is meant.
  if (CASELESS.test(text) || (isOneWord && (setting.flat !== flat || /\p{L}\.\p{L}|\d/u.test(text)))) return undefined;
  const own = englishness(text);
  const isEnglish = own * 2 + setting.englishness() >= 0 && !/[^\P{L}\p{sc=Latin}]/u.test(text);
  return isEnglish ? titleCase(text) : sentenceCase(text);
}

interface Change {
  row: number;
  field: string;
  from: string;
  to: string;
}

async function findChanges(search: Search): Promise<Change[]> {
  const { tracks, checkpoint } = search;
  const [titles, albums, albumIds] = [tracks.text('title'), tracks.text('album'), tracks.stored('album_id')];
  const credits = ['artist', 'albumartist'].map((field) => ({ field, names: tracks.text(field) }));
  const stray = await strayStyles(search);
  const singles = [...titles.keys()].filter((row) => !albumIds[row]).map((row) => [row]);
  const changes: Change[] = [];
  const change = (row: number, field: string, from: string, to: string | undefined): void => {
    if (to !== undefined && to !== from && tracks.isAsked(row)) changes.push({ row, field, from, to });
  };
  // An artist's case is suspect only if it is always beside titles that are flat in the same way.
  const meant = new Set<string>();
  for (const rows of [...tracks.albums().values(), ...singles]) {
    await checkpoint();
    const setting = settingOf(rows.map((row) => titles[row]!).filter(Boolean));
    let album: [from: string, to: string | undefined] = ['', undefined];
    for (const row of rows) {
      for (const { field, names } of credits) {
        const name = names[row]!;
        if (!setting.flat || flatCaseOf(name) !== setting.flat) {
          if (row === rows[0] || name !== names[rows[0]!]) meant.add(name);
        } else if (!looksStyled(name) && !CASELESS.test(name)) change(row, field, name, titleCase(name));
      }
      change(row, 'title', titles[row]!, recased(titles[row]!, setting, stray));
      if (album[0] !== albums[row]) album = [albums[row]!, recased(albums[row]!, setting, stray)];
      change(row, 'album', ...album);
    }
  }
  return changes.filter(({ field, from }) =>
    field === 'title' || field === 'album'
      ? !isPlaceholder(field, from)
      : !meant.has(from) && !isPlaceholder('artist', from),
  );
}

export default {
  name: 'case',
  title: msg('tidy-case', 'Capitals'),
  description: msg(
    'tidy-case-about',
    'Title case for names that are all in small letters or capitals, or unlike the rest.',
  ),
  async find(search) {
    const changes = await findChanges(search);
    await search.checkpoint();
    const matched = storedAt(
      search,
      'mb_trackid',
      changes.map(({ row }) => row),
    );
    for (const [n, { row, field, from, to }] of changes.entries()) {
      // MusicBrainz has it as the artist wants it.
      if (!matched[n]) search.propose(row, field, to, REASONS[flatCaseOf(from) ?? 'mixed'], false);
    }
  },
} satisfies Kind;
