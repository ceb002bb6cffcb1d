import { withoutAddresses } from './addresses.js';

export type JunkKind = 'spaces' | 'address' | 'video' | 'rip';

export interface Cleaned {
  text: string;
  /** What was taken out, the weightiest first. Empty when the text is as it was. */
  found: JunkKind[];
  /** False when something was taken out that may be part of the name. */
  sure: boolean;
}

const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

/** A remark that is made of `marks`, and of `padding` that says nothing by itself. */
const remark = (marks: string, padding: string): RegExp => {
  const word = anyOf(`${marks} ${padding}`);
  return new RegExp(`^(?=(?:.*[^\\p{L}\\d])?${anyOf(marks)}(?![\\p{L}\\d]))(?:${word}(?:[\\s/,+&|_.@-]+|$))+$`, 'iu');
};

const OFFICIAL =
  'off?ici[ae]l(?:l?e[sr]?)? ufficiale offiziell(?:e[sr]?)? oficjalny официальн(?:ый|ое) resmi 公式 官方';
const VIDEO = `v[ií]d[eé]o v[ií]d[eé]ocl[ií]pe? clipe? musi[ck]video audio áudio lyrics? letra paroles visuali[sz]er m/?v pv
  teledysk klip клип видео аудио`;
const PICTURE = 'hd hq uhd fhd [48]k (?:360|480|720|1080|1440|2160)p(?:60)? 60fps';
const VIDEO_PADDING = `music musical full new with w/? con avec on screen only and the in animated high quality definition
  stream version song album vertical (?:19|20)\\d\\d remaster(?:ed)? премьера клипа`;
const SITE_REMARK = remark(
  `${OFFICIAL} ${PICTURE} lyrics visuali[sz]er m/?v v[ií]d[eé]ocl[ií]pe? musikvideo teledysk legendado`,
  `${VIDEO} ${VIDEO_PADDING}`,
);
const SITE_PHRASE =
  /^(?:(?:music|lyrics?)[ -]?video|video (?:clip|lyrics?|con letra)|audio only|high quality|full album(?: stream)?|free (?:download|dl)|out now!*|премьера клипа.{0,7}|官方(?:完整版|高畫質)?\s?mv)$/iu;
/** These also tell one track of a release from another. */
const LONE_VIDEO_WORD = new RegExp(`^${anyOf(VIDEO)}$`, 'iu');

const RATE = '(?:96|112|128|160|192|224|256|320)';
const RIP_REMARK = remark(
  `\\d{2,4}\\s?(?:kbps|kbit/?s?|kb/s|kbs) ${RATE}k mp3 flac alac aac m4a ogg wma vbr cbr v0 lossless (?:cd|web|vinyl|lp)-?rip`,
  `${RATE} v2 web cd eac lame log cue hq (?:16|24)(?:[\\s-]?bits?)? (?:44[.,]1|44|48|88[.,]2|96|192)(?:\\s?khz)?`,
);
const CREDIT = /^(?:(?:ripped|encoded|uploaded|upped|tagged|shared) by|(?:downloaded|ripped) from)\b/i;
const BARE_RATE = new RegExp(`^@?${RATE}$`);

interface Verdict {
  kind: JunkKind;
  sure: boolean;
}

function judgeRemark(words: string, isBracketed: boolean): Verdict | undefined {
  if (words.length > 60) return undefined;
  if (!words) return { kind: 'spaces', sure: false };
  // Without brackets, one word may well be the title: "Artist - Lyrics".
  const isPlain = isBracketed || /\s/.test(words);
  if (SITE_REMARK.test(words) || SITE_PHRASE.test(words)) {
    return { kind: 'video', sure: isPlain && !/version|remaster/i.test(words) };
  }
  if (RIP_REMARK.test(words) || CREDIT.test(words)) return { kind: 'rip', sure: isPlain || /^\d/.test(words) };
  if (!isBracketed) return undefined;
  if (LONE_VIDEO_WORD.test(words)) return { kind: 'video', sure: /^[aá]udio$/i.test(words) };
  return BARE_RATE.test(words) ? { kind: 'rip', sure: /^@|^320$/.test(words) } : undefined;
}

const BRACKETED = /\s*[([{【（]\s*([^()[\]{}【】（）]*?)\s*[)\]}】）]/g;
const AFTER_SEPARATOR = /\s+(?:[-–—|~•]|\/\/?)\s+((?:(?!\s[-–—|~•/]+\s)[^()[\]])+)$/;
/** Junk that is plain to see with no bracket or dash before it. */
const ENDINGS: readonly [ending: RegExp, kind: JunkKind, sure?: false][] = [
  [/(?<!\b(?:the|an?|my|our|your|no))\s+official\s+(?:(?:music|lyrics?|hd|4k)\s+)*(?:video|audio|m\/?v)$/i, 'video'],
  [/(?<!\b(?:in|of|at|to|on|the|my))\s+(?:(?:hd|hq)\s+)?(?:720|1080)p$/i, 'video'],
  [/(?<=[】)\]])-official (?:music )?(?:video|m\/?v)$/i, 'video'],
  [/\s+-\s+YouTube$/, 'video'],
  // ID3v1 cuts a text short, and file names lose their brackets.
  [/\s*[(["*]+official(?: music)? (?:video|audio|vide?)["*]*$/i, 'video'],
  [/(?<=[\p{Ll})\]]) (?:HD|HQ)$| with lyrics$/u, 'video', false],
  [/[\s_]+@?\s?\d{2,3}\s?(?:kbps|kbit\/?s?|kb\/s)$/i, 'rip'],
  [/\s+(?:ripped|encoded|uploaded) by \S+$/i, 'rip'],
];
const BRACKETED_ID = /\s*\[([\w-]{11})\]$/;
const FILE_ENDING = /(?<=\S)\.(?:mp3|flac|m4a|wma|ogg|wav|opus|mp4|webm)$/i;

/** As a downloader appends it. A word, or a catalogue number, changes less often between capitals, small letters and digits. */
const isVideoId = (id: string): boolean =>
  /[a-z]/.test(id) && /[A-Z]/.test(id) && id.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g)!.length >= 5;

const ODD_SPACE = /^\s|\s$|\s\s|[\p{Cc}\ufeff]|^\u200b|\u200b$/u;

/** A no-break or ideographic space between words is meant. One after a byte of misread text is half a letter. */
export const withoutStraySpaces = (text: string): string =>
  // An escape character shifts between the alphabets of some code pages.
  !ODD_SPACE.test(text) || text.includes('\x1b')
    ? text
    : text
        .replace(/[\t\n\v\f\r\0]/g, ' ')
        .replace(/(?![\x80-\x9f])\p{Cc}|\ufeff/gu, '')
        .replace(/^(?:[ \u2000-\u200b\u3000]|\xa0(?![\x80-\xff]))+/, '')
        .replace(/(?:[ \u2000-\u200b\u3000]|(?<![\x80-\xff])\xa0|(?<=[a-z][à-ÿ])\xa0)+$/, '')
        .replace(/ {2,}/g, ' ');

/** Most names have none of these, and need no closer look. */
const SIGNS = /[([{【（|~•@]|\s[-–—/]|\.[^\s.]{2}|:\/\/|official|\d\s?kb|0p$|ed by | h[dq]$|lyrics$/i;
/** No name is this long, and the patterns above take their time over one that is. */
const LONGEST = 400;

/** A title, artist, album or file's stem without what sites and rippers add to it. Something is always left. */
export function withoutJunk(given: string): Cleaned {
  if (given.length > LONGEST) return { text: given, found: [], sure: true };
  let text = withoutStraySpaces(given);
  if (text === given && !SIGNS.test(text)) return { text, found: [], sure: true };
  const found = new Set<JunkKind>();
  const hadSpaces = text !== given;
  let sure = true;
  const take = (rest: string, verdict: Verdict): void => {
    if (rest === text || !/[\p{L}\p{N}]/u.test(rest)) return;
    text = withoutStraySpaces(rest.replace(/^\s*[-–—|~•]+\s|\s[-–—|~•]+\s*$/g, ''));
    found.add(verdict.kind);
    sure &&= verdict.sure;
  };
  for (let before = ''; before !== text && SIGNS.test(text);) {
    before = text;
    const address = withoutAddresses(text);
    take(address.text, { kind: 'address', sure: address.sure });
    take(text.replace(FILE_ENDING, ''), { kind: 'rip', sure: /\s/.test(text) });
    if (isVideoId(BRACKETED_ID.exec(text)?.[1] ?? ''))
      take(text.replace(BRACKETED_ID, ''), { kind: 'video', sure: true });
    for (const [whole, words = ''] of text.matchAll(BRACKETED)) {
      const verdict = judgeRemark(words, true);
      if (verdict) take(text.replace(whole, ''), verdict);
    }
    const last = AFTER_SEPARATOR.exec(text);
    const verdict = last && judgeRemark(last[1]!, false);
    if (verdict) take(text.slice(0, last.index), verdict);
    for (const [ending, kind, isSure] of ENDINGS) take(text.replace(ending, ''), { kind, sure: isSure ?? true });
  }
  if (hadSpaces) found.add('spaces');
  return text ? { text, found: [...found], sure } : { text: given, found: [], sure: true };
}
