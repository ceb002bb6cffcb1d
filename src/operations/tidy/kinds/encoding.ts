import { msg } from '../../../i18n/message.js';
import { isList } from '../../../library/values.js';
import { codePageNamed } from '../../../text/code-page-names.js';
import { mayBeGarbled, mendGarbled, type Mend } from '../../../text/garbled.js';
import { KnownWords } from '../../../text/known-words.js';
import { bytesBehind, readIn } from '../../../text/misread.js';
import { isAscii } from '../../../util/ascii.js';
import { NAMING_FIELDS, suspectGroups } from '../garbled-groups.js';
import { columnOf, proposeRewrite, sharing, storedAt, type Rule } from '../text-fields.js';
import type { Kind, Search } from '../types.js';

const FIELDS = [...NAMING_FIELDS, 'genres'];
/** Read only for the tracks that have garbled names: a column of lyrics is large. */
const FURTHER_FIELDS = `artists albumartists composers lyricists arrangers remixers artist_sort albumartist_sort
  composer_sort artist_credit albumartist_credit disctitle subtitle grouping work label comments lyrics`.split(/\s+/);

type Value = string | readonly string[];
/** A track's texts, by field. */
type Texts = [row: number, field: string, value: Value][];

const textsIn = (texts: Texts): string[] => texts.flatMap(([, , value]) => value);

async function furtherTexts(search: Search, rows: readonly number[]): Promise<Map<number, Texts>> {
  const found = new Map<number, Texts>();
  for (const field of rows.length ? FURTHER_FIELDS : []) {
    await search.checkpoint();
    storedAt(search, field, rows).forEach((value, n) => {
      if (!(typeof value === 'string' || isList(value)) || !value.length || isAscii(String(value))) return;
      const row = rows[n]!;
      found.set(row, [...(found.get(row) ?? []), [row, field, value]]);
    });
  }
  return found;
}

function textsOfRows(search: Search): (rows: readonly number[]) => Texts {
  const columns = FIELDS.map((field) => columnOf(search, field));
  return (rows) => {
    const texts: Texts = [];
    for (const row of rows) {
      for (let n = 0; n < FIELDS.length; n++)
        if (columns[n]![row]!.length) texts.push([row, FIELDS[n]!, columns[n]![row]!]);
    }
    return texts;
  };
}

async function readAsChosen(search: Search, codePage: string): Promise<void> {
  const { name, label } = codePageNamed(codePage);
  const reason = msg('chosen-code-page', 'Read as {codePage}, as you chose.', { codePage: label });
  const rule: Rule = (garbled) => {
    const bytes = isAscii(garbled) ? undefined : bytesBehind(garbled);
    const text = bytes && readIn(name, bytes)?.normalize();
    return text && text !== garbled ? { text, reason, sure: true } : undefined;
  };
  const rows = [...search.tracks.paths.keys()].filter(search.tracks.isAsked);
  const [textsOf, further] = [textsOfRows(search), await furtherTexts(search, rows)];
  for (const row of rows) {
    if (row % 512 === 0) await search.checkpoint();
    for (const [, field, value] of [...textsOf([row]), ...(further.get(row) ?? [])]) {
      proposeRewrite(search, row, field, value, rule);
    }
  }
}

interface Group {
  rows: readonly number[];
  texts: Texts;
  mends: Map<string, Mend>;
  /** Whether other evidence could change the verdict. */
  isDoubtful: boolean;
}

function judgeAlone(rows: readonly number[], texts: Texts): Group {
  let isDoubtful = false;
  // Evidence is asked for only when it matters.
  const mends = mendGarbled(textsIn(texts), { isKnown: () => !(isDoubtful = true) });
  return { rows, texts, mends, isDoubtful };
}

/** Those that their own text leaves in doubt are judged again, by the names of files and by the other albums. */
async function judgeByLibrary({ tracks, checkpoint }: Search, groups: readonly Group[]): Promise<void> {
  const doubtful = groups.filter(({ isDoubtful }) => isDoubtful);
  if (!doubtful.length) return;
  const [words, codePages] = [new KnownWords(), new Set<string>()];
  for (const column of [tracks.paths, ...NAMING_FIELDS.map(tracks.text)]) {
    for (let row = 0; row < column.length; row++) {
      if (row % 4096 === 0) await checkpoint();
      if (row === 0 || column[row] !== column[row - 1]) words.learn(column[row]!);
    }
  }
  for (const { mends } of groups) {
    await checkpoint();
    for (const { text, codePage, sure } of mends.values()) {
      if (!sure) continue;
      words.learn(text);
      codePages.add(codePage);
    }
  }
  for (const group of words.isEmpty ? [] : doubtful) {
    await checkpoint();
    // An album is no evidence for itself.
    const own = new Set([...group.mends.values()].map(({ codePage, sure }) => sure && codePage));
    const others = new Set([...codePages].filter((codePage) => !own.has(codePage)));
    group.mends = mendGarbled(textsIn(group.texts), { isKnown: (text) => words.has(text), codePages: others });
  }
}

async function guess(search: Search): Promise<void> {
  const { tracks, checkpoint } = search;
  const [title, artist, album, albumartist] = [
    tracks.text('title'),
    tracks.text('artist'),
    tracks.text('album'),
    tracks.text('albumartist'),
  ];
  const [genres, textsOf] = [tracks.list('genres'), textsOfRows(search)];
  const groups: Group[] = [];
  const pathOf = (row: number): string => tracks.paths[row]!;
  for (const rows of suspectGroups(pathOf, { title, artist, album, albumartist }, (row) =>
    genres[row]!.some(mayBeGarbled),
  )) {
    await checkpoint();
    groups.push(judgeAlone(rows, textsOf(rows)));
  }
  await judgeByLibrary(search, groups);

  const garbled = groups.filter(({ mends }) => mends.size);
  const further = await furtherTexts(
    search,
    garbled.flatMap(({ rows }) => rows.filter(tracks.isAsked)),
  );
  const reasonFor = sharing((name: string) =>
    msg('wrong-code-page', 'It was written in {codePage}, and read in another code page.', {
      codePage: codePageNamed(name).label,
    }),
  );
  for (const { rows, texts, mends } of garbled) {
    await checkpoint();
    const more = further.size ? rows.flatMap((row) => further.get(row) ?? []) : [];
    const moreMends = more.length ? mendGarbled(textsIn([...texts, ...more])) : undefined;
    const ruleOf =
      (fallback?: Map<string, Mend>): Rule =>
      (text) => {
        const mend = mends.get(text) ?? fallback?.get(text);
        return mend && { text: mend.text, reason: reasonFor(mend.codePage), sure: mend.sure };
      };
    const [rule, furtherRule] = [ruleOf(), ruleOf(moreMends)];
    for (const [row, field, value] of texts) proposeRewrite(search, row, field, value, rule);
    for (const [row, field, value] of more) proposeRewrite(search, row, field, value, furtherRule);
  }
}

export default {
  name: 'encoding',
  title: msg('tidy-encoding', 'Garbled text'),
  description: msg('tidy-encoding-about', 'Tags that were written in one code page and are read in another.'),
  find: (search) => (search.codePage === undefined ? guess(search) : readAsChosen(search, search.codePage)),
} satisfies Kind;
