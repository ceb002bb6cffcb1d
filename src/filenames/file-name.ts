import { withoutJunk } from '../text/junk.js';
import { basename, withoutExtension } from '../util/path.js';
import { cleanName, DASH, type CleanName } from './clean.js';
import { anyOf } from './name-key.js';

const SECOND_EXTENSION = /\.(?:mp3|flac|wav|m4a|mp4|webm|ogg|wma|mkv|flv|avi)$/i;
const VIDEO_ID = /(?:[_-]\d{7,9}(?<!_(?:19|20)\d{6})|[ _]?\[(?:\d{8,}|([\w-]{11}))\]|-([\w-]{11}))$/;

/** Eleven random signs, unlike `Remastered1` or `Slow-Motion`. */
function isRandom(id: string, isInBrackets: boolean): boolean {
  const turns = id.match(/[a-z][A-Z]|[A-Za-z]\d|\d[A-Za-z]|[A-Z]{2}[a-z]/g)?.length ?? 0;
  const isWords = /^(?:[A-Z]?[a-z]{2,}[-_]?|[A-Z]{2,}[-_]?$|\d+[-_]?)+$/.test(id);
  if (!/[a-z]/.test(id) || !/[A-Z]/.test(id)) return isInBrackets && turns > 2;
  return isInBrackets ? turns > 2 || !isWords || /\d[A-Za-z]{2}|[^aeiouy\W\d]{5}/i.test(id) : turns > 1 && !isWords;
}

function withoutVideoId(stem: string): string {
  const found = VIDEO_ID.exec(stem);
  return found && (!(found[1] ?? found[2]) || isRandom(found[1] ?? found[2]!, !!found[1]))
    ? stem.slice(0, found.index)
    : stem;
}

const COPY = new RegExp(
  String.raw`(?: ?\([1-9]\)| - ${anyOf('copy copie kopie copia cópia kopia копия コピー 副本 복사본')}(?: \(\d\))?)$`,
  'i',
);

/** The mark of a copy, an uploader's cry, a date, a shop's id, or the key and tempo that a DJ's program puts first. */
const PREFIX =
  /^(?:(?:Copy of|Kopie von|Copie de|Копия|(?:PREMIERE|Premiere|FREE (?:DL|DOWNLOAD))(?::| -)|\((?:19|20)\d\d\)|\d{4}-\d\d-\d\d) (?!- )(?=.+ - )|\d{6,13}[ _-]+(?=\p{L})|B0[0-9A-Z]{8} (?:\((?=disc \d))?|(?:1[0-2]|0?[1-9])[AB] - (?:\d{2,3} - )?(?=.+ - ))/u;

/** The same at the end, or a bitrate. */
const SUFFIX =
  /(?<= - .+)(?: - (?:1[0-2]|0?[1-9])[AB](?: - \d{2,3})?| - \d{2,3} - (?:1[0-2]|0?[1-9])[AB]|(?: -)? [([]?\d{2,3} ?(?:bpm|BPM)[)\]]?)$|[ -](?:128|192|256|320)[kK]$| \((?:128|192|256)\)$/;

export interface FileName extends CleanName {
  /** The `(1)` that a copy is given, which is not in `text`. */
  copyMark: string;
  /** A lyric video is as often called `Title - Artist`, and so is a name that has another sign for the dash. */
  isOrderOpen: boolean;
}

/** What a video's name ends with, where no bracket or dash sets it apart. */
const VIDEO_ENDING = /(?: (?:HD|HQ|4K|M\/?V|(?:720|1080)p?|(?:(?:with|w|con) )?(?:[Ll]yrics|LYRICS|[Ll]etra)))+$/;
/** `Ann: Dawn`, `Ann _ Dawn`, `Ann 'Dawn'` and `Ann【Dawn】`. */
const VIDEO_PARTS = /^(.+?)(?:(?::| _| ~| \/) (.+)|(?: ['‘"“]| ?【)(.+)['’"”】])$/;
const LYRIC_VIDEO = /lyrics|letra|legendado|subtitulad/i;

function readStem(stem: string): FileName {
  const copyMark = COPY.exec(stem)?.[0] ?? '';
  const { text, isSquashed } = cleanName(withoutVideoId(stem.slice(0, stem.length - copyMark.length)));
  const junk = withoutJunk(text);
  let bare = (junk.sure || /official/i.test(text) ? junk.text : text)
    .replace(' - Topic - ', DASH)
    .replace(PREFIX, '')
    .replace(SUFFIX, '');
  const isParted = junk.found.includes('video') && !bare.includes(DASH) && VIDEO_PARTS.test(bare);
  if (isParted)
    bare = bare.replace(
      VIDEO_PARTS,
      (_, artist: string, plain?: string, quoted?: string) => artist + DASH + (plain ?? quoted),
    );
  if (!/^\d/.test(bare))
    bare = quotedAsPart(
      bare.replace(VIDEO_ENDING, (ending, at: number) =>
        /(?:-|\bin|\bof|\bthe)$/i.test(bare.slice(0, at)) || !bare.includes(DASH) ? ending : '',
      ),
    );
  const isOrderOpen =
    isParted || (bare !== text && LYRIC_VIDEO.test(text)) || (/ [|｜] /.test(stem) && !/ [-–—] /.test(stem));
  return { text: bare || text, isSquashed, copyMark, isOrderOpen };
}

/** Signs that stand for a dash where most of a folder's names have them: `Ann Lee_Long Day_01_Dawn`. */
const OTHER_DASHES = [/ [~=_:] /g, /(?<=[^\s_])_(?=[^\s_])/g];

function withDashes(stems: string[]): string[] {
  const spaced = stems.filter((stem) => stem.includes(' ') && !stem.includes(DASH));
  if (spaced.length < stems.length / 2) return stems;
  const isUsual = (sign: RegExp): boolean =>
    stems.length > 1
      ? stems.filter((stem) => stem.search(sign) > 0).length >= stems.length * 0.8
      : stems[0]!.search(sign) > 0 && /_\d\d_/.test(stems[0]!);
  const sign = OTHER_DASHES.find(isUsual);
  return sign
    ? stems.map((stem) =>
        stem.includes('_-_') || (!stem.includes(' ') && stem.split('_').length > spaced[0]!.split('_').length)
          ? stem
          : stem.replace(sign, DASH),
      )
    : stems;
}

/** The words in the names of a folder's files that may be tags. */
export const readFileNames = (paths: readonly string[]): FileName[] =>
  withDashes(paths.map((path) => withoutExtension(basename(path)).replace(SECOND_EXTENSION, ''))).map(readStem);

/** Video sites have `Ann "Dawn"` for `Ann - Dawn`. */
const quotedAsPart = (text: string): string =>
  text.replace(/^([^＂"“]+?)(?: - | )[＂"“]([^＂"”]+)[＂"”]$/, (whole, artist: string, title: string) =>
    whole.includes(DASH) || whole.includes('＂') ? artist + DASH + title : whole,
  );

const MACHINE = new RegExp(
  [
    String.raw`^(?=.*\d)[0-9a-f]{8}[0-9a-f -]*$`,
    String.raw`^\d{5,}(?:[ -]\d+)*$|^\d{4}-\d\d-\d\d[\d .-]*$`,
    String.raw`^(?:aud|ptt|vid|img|rec|dsc|mvi|voice(?: memo)?|zoom|ste|file|audio|sound|recording|new recording|whatsapp (?:audio|ptt))[ -]?\d[\dwa .at-]*(?:[ap]m)?$`,
    String.raw`^(?:videoplayback|audio|output|download|cdimage|image|range)$`,
  ].join('|'),
  'i',
);

/** Whether a recorder, a cache or a download gave this name: `AUD-20190302-WA0001`, `3fa9c2e1`. */
export const isMachineMade = (text: string): boolean =>
  MACHINE.test(text) || (/^\w{12,}$/.test(text) && (text.match(/\d[a-z]|[a-z]\d/gi)?.length ?? 0) > 2);
