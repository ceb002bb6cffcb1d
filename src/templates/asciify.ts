import unidecode from 'unidecode';

/** Where Python's Unidecode, which beets uses, has moved on from the tables of the JavaScript port. */
// prettier-ignore
const AS_IN_PYTHON: Readonly<Record<string, string>> = {
  し: 'shi', ち: 'chi', つ: 'tsu', っ: 'tsu', シ: 'shi', チ: 'chi', ツ: 'tsu', ッ: 'tsu',
  Ъ: "'", ъ: "'", Є: 'Ie',
  א: 'A', ח: 'H', ט: 'T', ך: 'KH', כ: 'KH', ץ: 'TS', צ: 'TS', ק: 'k', ש: 'SH', ױ: 'OY', ײ: 'EY',
  '־': '-', '׃': '.', '\u05b0': '', '\u05bc': '', '։': ':',
  '¼': ' 1/4', '½': ' 1/2', '¾': ' 3/4', '№': 'No. ', '™': '(tm)', '℠': '(sm)', '℗': '(p)', '℅': ' c/o ',
  '−': '-', '∕': '/', '∖': '\\', '∗': '*', '∣': '|', '∶': ':', '∼': '~', '≤': '<=', '≥': '>=',
  '♯': '#', '⁎': '*', '⁓': '~', '⁊': '&', '₹': 'Rs', '₽': 'R',
};

const known = new Map<string, string>();

function transliterate(character: string): string {
  const listed = AS_IN_PYTHON[character];
  if (listed !== undefined) return listed;
  if (character < '\u00a0') return '';
  // The port's tables keep Perl's backslashes, and write `[?]` for what they do not know.
  const ascii = unidecode(character)
    .replace(/\\([\\@${}])/g, '$1')
    .replace(/^\[\?\] ?$/, '');
  if (ascii) return ascii;
  // Circled, mathematical and other styled letters stand for their plain forms.
  const plain = character.normalize('NFKC');
  return plain === character ? '' : asciify(plain);
}

/** The nearest ASCII: `Motörhead` becomes `Motorhead`. A character that has none is dropped. */
export function asciify(text: string): string {
  return text.replace(/\P{ASCII}/gu, (character) => {
    if (!known.has(character)) known.set(character, transliterate(character));
    return known.get(character)!;
  });
}

/** Keeps the folders of a path, and makes no new one out of a character such as `½`. */
export function asciifyPath(path: string, separatorReplacement: string): string {
  return path.replace(/\P{ASCII}+/gu, (run) => asciify(run).split('/').join(separatorReplacement));
}
