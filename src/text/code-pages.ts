import { decodeWith } from '../util/decode-text.js';
import { nameFromBytes, nameToBytes } from '../util/name-bytes.js';

/** For a list that holds names just as the disk does, though they are not UTF-8. */
export const RAW = 'bytes';
export const DOUBLE_BYTE: readonly string[] = ['shift_jis', 'gbk', 'big5', 'euc-kr', 'euc-jp'];

/** The upper halves of the DOS code pages that `TextDecoder` lacks. */
const DOS: Readonly<Record<string, string>> = {
  cp437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0',
  cp850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0',
};

const decoders = new Map<string, TextDecoder>();

function byPlatform(codePage: string, bytes: Uint8Array): string {
  let decoder = decoders.get(codePage);
  if (!decoder) decoders.set(codePage, (decoder = new TextDecoder(codePage, { ignoreBOM: true })));
  return decodeWith(decoder, bytes);
}

let addedSyllables: Map<number, string> | undefined;

/** Windows gives the Korean syllables that EUC-KR lacks its free pairs, in order. Node's decoder does not know them. */
function findAddedSyllables(): Map<number, string> {
  const usual: number[] = [];
  for (let lead = 0xb0; lead <= 0xc8; lead++) for (let trail = 0xa1; trail < 0xff; trail++) usual.push(lead, trail);
  const known = new Set(byPlatform('euc-kr', Uint8Array.from(usual)));
  const added = new Map<number, string>();
  for (let [lead, code] = [0x81, 0xac00]; lead <= 0xc6; lead++) {
    for (let trail = 0x41; trail <= (lead < 0xa1 ? 0xfe : 0xa0); trail++) {
      if (trail <= 0x80 && !/[A-Za-z]/.test(String.fromCharCode(trail))) continue;
      while (known.has(String.fromCharCode(code))) code++;
      if (code <= 0xd7a3) added.set(lead * 256 + trail, String.fromCharCode(code++));
    }
  }
  return added;
}

function decodeKorean(bytes: Uint8Array): string {
  let [text, start] = ['', 0];
  for (let at = 0; at + 1 < bytes.length; at += bytes[at]! > 0x80 ? 2 : 1) {
    if (bytes[at]! <= 0x80 || (bytes[at]! > 0xa0 && bytes[at + 1]! > 0xa0)) continue;
    const syllable = (addedSyllables ??= findAddedSyllables()).get(bytes[at]! * 256 + bytes[at + 1]!);
    if (!syllable) continue;
    text += byPlatform('euc-kr', bytes.subarray(start, at)) + syllable;
    start = at + 2;
  }
  return text + byPlatform('euc-kr', bytes.subarray(start));
}

export function decodeIn(codePage: string, bytes: Uint8Array): string {
  if (codePage === RAW) return nameFromBytes(bytes);
  if (codePage === 'euc-kr') return decodeKorean(bytes);
  const upper = DOS[codePage];
  if (!upper) return byPlatform(codePage, bytes);
  return Array.from(bytes, (byte) => (byte < 128 ? String.fromCharCode(byte) : upper[byte - 128])).join('');
}

/** For bytes that a code page lacks, Node and Chromium give these, though not the same ones. */
export const hasHoles = (decoded: string): boolean => /[\x80-\x9f\ue000-\uf8ff\ufffd]/.test(decoded);

const tables = new Map<string, Map<string, number[]>>();

/** The platform only decodes, so each byte and pair of bytes is decoded once and looked up backwards. */
function tableOf(codePage: string): Map<string, number[]> {
  const known = tables.get(codePage);
  if (known) return known;
  const table = new Map<string, number[]>();
  const learn = (bytes: number[]): boolean => {
    const text = decodeIn(codePage, Uint8Array.from(bytes));
    const isCharacter = text.length === 1 && text !== '\ufffd';
    if (isCharacter && !table.has(text)) table.set(text, bytes);
    return isCharacter;
  };
  const hasPairs = DOUBLE_BYTE.includes(codePage);
  for (let lead = 0; lead < 0x100; lead++) {
    learn([lead]);
    if (!hasPairs || lead <= 0x80) continue;
    for (let trail = 0x40; trail < 0xff; trail++) learn([lead, trail]);
  }
  tables.set(codePage, table);
  return table;
}

/** `undefined` for text that the code page cannot spell. */
export function encodeIn(codePage: string, text: string): Uint8Array | undefined {
  if (codePage === RAW) return nameToBytes(text);
  const table = tableOf(codePage);
  const spelt = [...text].map((character) => table.get(character));
  return spelt.every((bytes) => bytes !== undefined) ? Uint8Array.from(spelt.flat()) : undefined;
}
