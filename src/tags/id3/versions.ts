import { concat, Cursor } from '../binary/bytes.js';
import { fromLatin1, toLatin1 } from '../binary/text.js';
import { replaceEntries } from '../container.js';
import { encodeString, isTextFrame, LATIN1, takeString, textFrame, textsOf, UTF16, type Frame } from './frame.js';
import { escapeGenre, parseGenres } from './genres.js';

const VERSION_22_IDS = new Map(
  `BUF:RBUF CNT:PCNT COM:COMM CRA:AENC EQU:EQUA ETC:ETCO GEO:GEOB GP1:GRP1 IPL:IPLS MCI:MCDI MLL:MLLT MVI:MVIN MVN:MVNM
   PCS:PCST POP:POPM REV:RVRB RVA:RVAD SLT:SYLT STC:SYTC TAL:TALB TBP:TBPM TCM:TCOM TCO:TCON TCP:TCMP TCR:TCOP TDA:TDAT
   TDY:TDLY TEN:TENC TFT:TFLT TIM:TIME TKE:TKEY TLA:TLAN TLE:TLEN TMT:TMED TOA:TOPE TOF:TOFN TOL:TOLY TOR:TORY TOT:TOAL
   TP1:TPE1 TP2:TPE2 TP3:TPE3 TP4:TPE4 TPA:TPOS TPB:TPUB TRC:TSRC TRD:TRDA TRK:TRCK TS2:TSO2 TSA:TSOA TSC:TSOC TSI:TSIZ
   TSP:TSOP TSS:TSSE TST:TSOT TT1:TIT1 TT2:TIT2 TT3:TIT3 TXT:TEXT TXX:TXXX TYE:TYER UFI:UFID ULT:USLT WAF:WOAF WAR:WOAR
   WAS:WOAS WCM:WCOM WCP:WCOP WPB:WPUB WXX:WXXX`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

/** A frame that later versions have no name for keeps its bytes, under one of the names set aside for experiments. */
export function fromVersion22(id: string, body: Uint8Array): Frame {
  if (id !== 'PIC') return { id: VERSION_22_IDS.get(id) ?? `X${id}`, body };
  const format = fromLatin1(body.subarray(1, 4)).toLowerCase().replace(/\0| /g, '');
  const mime = format === '-->' ? format : `image/${format === 'jpg' ? 'jpeg' : format}`;
  return { id: 'APIC', body: concat([body.subarray(0, 1), toLatin1(`${mime}\0`), body.subarray(4)]) };
}

const find = (frames: readonly Frame[], id: string): Frame | undefined =>
  frames.find((frame) => frame.id === id && !frame.encryption);

function firstText(frames: readonly Frame[], id: string): string {
  const frame = find(frames, id);
  return (frame && textsOf(frame)[0]) ?? '';
}

const swap = (frames: readonly Frame[], ids: readonly string[], fresh: readonly Frame[]): Frame[] =>
  replaceEntries(frames, ({ id, encryption }) => ids.includes(id) && !encryption, fresh);

/** Gives dates, credits and genres their ID3v2.4 form. Frames that 2.4 dropped are kept as they are. */
export function toVersion24(original: Frame[], version: number): Frame[] {
  let frames = original;
  const year = firstText(frames, 'TYER');
  if (year) {
    const date = /^\d{4}$/.test(year) && /^(\d\d)(\d\d)$/.exec(firstText(frames, 'TDAT'));
    const time = date && /^(\d\d)(\d\d)$/.exec(firstText(frames, 'TIME'));
    const stamp = year + (date ? `-${date[2]}-${date[1]}` : '') + (time ? `T${time[1]}:${time[2]}:00` : '');
    const merged = ['TYER', ...(date ? ['TDAT'] : []), ...(time ? ['TIME'] : [])];
    frames = supersede(frames, merged, 'TDRC', stamp);
  }
  const originalYear = firstText(frames, 'TORY');
  if (originalYear) frames = supersede(frames, ['TORY'], 'TDOR', originalYear);
  return frames.map((frame) => {
    if (frame.encryption) return frame;
    if (frame.id === 'IPLS') return { ...frame, id: 'TIPL' };
    if (frame.id !== 'TCON' || version === 4 || !textsOf(frame)[0]?.startsWith('(')) return frame;
    return textFrame('TCON', textsOf(frame).flatMap(parseGenres).map(escapeGenre));
  });
}

/** Where a tag has both the old frames and the new one, the new one stands, as it does for beets. */
function supersede(frames: Frame[], oldIds: string[], id: string, text: string): Frame[] {
  return firstText(frames, id) ? swap(frames, oldIds, []) : swap(frames, [...oldIds, id], [textFrame(id, [text])]);
}

/** Where a frame's strings are. `e`: one in its encoding; `l`: one in Latin-1; a digit: so many bytes; `(…)`: repeated. */
const LAYOUTS: Readonly<Record<string, string>> = {
  APIC: 'l1e',
  COMM: '3(e)',
  COMR: 'l8l1ee',
  GEOB: 'lee',
  OWNE: 'l8e',
  SYLT: '5e(e4)',
  USER: '3e',
  USLT: '3(e)',
  WXXX: 'e',
};

/** ID3v2.3 knows Latin-1 and UTF-16 alone. What follows the strings, such as a picture, is carried over. */
function withOldEncoding(frame: Frame): Frame {
  const layout = isTextFrame(frame.id) ? '(e)' : LAYOUTS[frame.id];
  const encoding = frame.body[0] ?? LATIN1;
  if (!layout || encoding <= UTF16 || frame.encryption) return frame;
  const cursor = new Cursor(frame.body, 1);
  const parts: (string | Uint8Array)[] = [];
  const take = (steps: string): void => {
    for (const step of steps) {
      if (cursor.left === 0) return;
      if (step === 'e') parts.push(takeString(cursor, encoding));
      else if (step === 'l') parts.push(cursor.untilZero(), Uint8Array.of(0));
      else parts.push(cursor.take(Math.min(Number(step), cursor.left)));
    }
  };
  const [once = '', repeated] = layout.split(/[()]/);
  take(once);
  while (repeated && cursor.left > 0) take(repeated);
  const target = parts.some((part) => typeof part === 'string' && /[^\0-\x7f]/.test(part)) ? UTF16 : LATIN1;
  const encoded = parts.map((part) => (typeof part === 'string' ? encodeString(part, target) : part));
  return { ...frame, body: concat([Uint8Array.of(target), ...encoded, cursor.rest()]) };
}

/** A date that ID3v2.3's frames cannot hold in full, such as a month with no day, also keeps its 2.4 frame. */
export function toVersion23(original: Frame[]): Frame[] {
  let frames = original;
  const split = (id: string, texts: Record<string, string | undefined>, complete: boolean): void => {
    const fresh = Object.entries(texts).flatMap(([name, text]) => (text ? textFrame(name, [text]) : []));
    const kept = complete ? [] : frames.filter((frame) => frame.id === id);
    frames = swap(frames, [id, ...Object.keys(texts)], [...fresh, ...kept]);
  };
  const stamp = firstText(frames, 'TDRC');
  const date = /^(\d{4})(?:-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::00)?)?)?/.exec(stamp);
  if (date) {
    const [whole, TYER, month, day, hour, minute] = date;
    split('TDRC', { TYER, TDAT: day && day + month, TIME: hour && hour + minute }, whole === stamp);
  }
  const originalDate = firstText(frames, 'TDOR');
  if (/^\d{4}/.test(originalDate)) split('TDOR', { TORY: originalDate.slice(0, 4) }, originalDate.length === 4);
  const people = frames.filter(({ id, encryption }) => (id === 'TIPL' || id === 'TMCL') && !encryption);
  if (people.length > 0) frames = swap(frames, ['TIPL', 'TMCL'], [textFrame('IPLS', people.flatMap(creditsOf).flat())]);
  return frames.map(withOldEncoding);
}

/** The pairs of role and name in a TIPL or TMCL frame. */
export function creditsOf(frame: Frame): [role: string, name: string][] {
  const texts = textsOf(frame);
  return texts.flatMap((role, n) => (n % 2 === 0 ? [[role, texts[n + 1] ?? '']] : []));
}
