import { withoutJunk } from '../text/junk.js';
import { basename, withoutExtension } from '../util/path.js';
import { cleanName, DASH, type CleanName } from './clean.js';
import { anyOf } from './name-key.js';

const SECOND_EXTENSION = /\.(?:mp3|flac|wav|m4a|mp4|webm|ogg|wma|mkv|flv|avi)$/i;
const VIDEO_ID = /(?:[ _]?\[(?:\d{8,}|([\w-]{11}))\]|-([\w-]{11}))$/;

/** Eleven random signs, unlike `Remastered1` or `Slow-Motion`. */
function isRandom(id: string, isInBrackets: boolean): boolean {
  const turns = id.match(/[a-z][A-Z]|[A-Za-z]\d|\d[A-Za-z]|[A-Z]{2}[a-z]/g)?.length ?? 0;
  const isWords = /^(?:[A-Z]?[a-z]{2,}[-_]?|[A-Z]{2,}[-_]?$|\d+[-_]?)+$/.test(id);
  if (!/[a-z]/.test(id) || !/[A-Z]/.test(id)) return isInBrackets && turns > 2;
  return isInBrackets ? turns > 2 || !isWords : turns > 1 && !isWords;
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

/** A shop's id, or the key and tempo that a DJ's program puts first. */
const PREFIX = /^(?:\d{7,9}[ -]+(?=\p{L})|(?:1[0-2]|0?[1-9])[AB] - (?:\d{2,3} - )?(?=.+ - ))/u;

export interface FileName extends CleanName {
  /** The `(1)` that a copy is given, which is not in `text`. */
  copyMark: string;
}

/** The words of a file's name that may be tags. */
export function readFileName(path: string): FileName {
  const stem = withoutExtension(basename(path)).replace(SECOND_EXTENSION, '');
  const copyMark = COPY.exec(stem)?.[0] ?? '';
  const { text, isSquashed } = cleanName(withoutVideoId(stem.slice(0, stem.length - copyMark.length)));
  const bare = withoutJunk(text);
  return {
    text: quotedAsPart((bare.sure ? bare.text : text).replace(' - Topic - ', DASH).replace(PREFIX, '')) || text,
    isSquashed,
    copyMark,
  };
}

/** Video sites have `Ann "Dawn"` for `Ann - Dawn`. */
const quotedAsPart = (text: string): string =>
  text.includes(DASH) ? text : text.replace(/^([^\d＂][^＂]*?) ?＂([^＂]+)＂$/, '$1 - $2');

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
