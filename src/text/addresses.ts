/** Endings that are no common word. With `am`, `me` or `it`, a name such as `will.i.am` would be an address. */
const ENDINGS =
  'com|net|org|info|biz|ru|su|ua|pl|cz|sk|hu|ro|bg|gr|de|fr|nl|uk|eu|br|ar|mx|cn|tw|jp|kr|vn|ir|pk|ng|za|tk|ws|cc|tv|xyz|рф';
const WORD_ENDINGS = 'me|in|io|to|co|fm|it|es|se|us|id|club|site|online|top|pro|mobi|link|name|live';
const HOST = '[\\p{L}\\d][\\p{L}\\d_-]+(?:\\.[\\p{L}\\d_-]+)*';
const PATH = '(?:/[^\\s()[\\]{}]*)?';

/** Nothing but an address begins like this. */
const CERTAIN = `(?:(?:https?|ftp)://[^\\s()[\\]{}]+|www\\d?\\.${HOST}\\.\\p{L}{2,}${PATH})`;
/** A short word before a country's ending is more often shortened: `Vol.de`. */
const LIKELY = `(?![\\p{L}]{2,3}\\.(?!com|net|org|ru)\\p{L}{2}(?![\\p{L}.]))${HOST}\\.(?:${ENDINGS})${PATH}`;
const POSSIBLE = `${HOST}\\.(?:${WORD_ENDINGS})${PATH}`;
const LEAD_IN =
  '(?:(?:(?:free )?(?:download(?:ed)?|mp3s?|music|ripped|uploaded|shared) )?(?:from|at|by|via|on)\\s+|visit\\s+|скачано с\\s+|@\\s*)?';
const SEPARATOR = '(?:\\s+[-–—|~•/@:]+\\s*|\\s*[-–—|~•:]+\\s+|\\s*[|_]+\\s*)';

const pattern = (source: string): RegExp => new RegExp(source, 'giu');
const bracketed = (address: string): RegExp =>
  pattern(`\\s*[([{<【（*]+\\s*${LEAD_IN}${address}\\s*[)\\]}>】）*]+(?:_+|$|(?=\\s))?`);
const atEnd = (address: string): RegExp => pattern(`${SEPARATOR}${LEAD_IN}${address}(?:\\s*[-|~•:]+)?$`);
const atStart = (address: string): RegExp => pattern(`^${address}${SEPARATOR}`);

/** A site that deals in music, as its name shows. */
const MUSIC_SITE = /mp3|mu[sz]i[ck]|muz|song|download|torrent|blogspot|beats|\.\p{L}+\/./iu;

/** Each with whether it is sure. Those that are not become so with the name of a music site. */
const PLACES: readonly [RegExp, boolean][] = [
  [bracketed(`(?:${CERTAIN}|${LIKELY})`), true],
  [atEnd(`(?:${CERTAIN}|${LIKELY})`), true],
  [pattern(`^${CERTAIN}(?:${SEPARATOR}|\\s+)`), true],
  [pattern(`(?:\\s+(?:downloaded from |visit |@ ?)?|-)${CERTAIN}(?=\\s+[^\\p{L}\\s]|\\s*$)`), true],
  // Between words it may be what the title is about.
  [pattern(`(?:\\s+|-)${CERTAIN}(?=\\s)`), false],
  [atStart(LIKELY), false],
];
/** Only with the name of a music site: `Shopping on Amazon.com` and `Song (will.i.am)` are names. */
const DOUBTFUL = [bracketed(POSSIBLE), atEnd(POSSIBLE), atStart(POSSIBLE), pattern(`\\s+${LIKELY}$`)];
const WHOLE = new RegExp(`^[([\\s]*${LEAD_IN}${CERTAIN}[)\\]\\s]*$`, 'iu');

/** In `05 - Amazon.com` it is all the name that there is. */
const NUMBERED = new RegExp(`^\\d{1,3}${SEPARATOR}(?!www)${LIKELY}$`, 'iu');
const ADVERT = new RegExp(`^[([\\s]*${LEAD_IN}(?:${CERTAIN}|${LIKELY})[)\\]\\s.!]*$`, 'iu');

/** Whether a comment only names a site. A link to one page, or to the artist's shop, tells where the music is from. */
export const isAdvert = (text: string): boolean =>
  text.length < 120 && ADVERT.test(text) && !/\w\/\w|bandcamp\.com/i.test(text);

/** Whether the text is an address and nothing else. `Amazon.com` could be a name, and is not counted. */
export const isAddress = (text: string): boolean => WHOLE.test(text);

export function withoutAddresses(given: string): { text: string; sure: boolean } {
  let [text, sure] = [given, true];
  if (!/\.\p{L}\p{L}|:\/\//u.test(text) || isAddress(text) || NUMBERED.test(text)) return { text, sure };
  for (const [place, isSure] of PLACES) {
    text = text.replace(place, (address) => {
      sure &&= isSure || MUSIC_SITE.test(address);
      return '';
    });
  }
  for (const place of DOUBTFUL) text = text.replace(place, (address) => (MUSIC_SITE.test(address) ? '' : address));
  return { text, sure };
}
