import { hasMark, readBE } from './binary/bytes.js';

export const FRONT_COVER = 3;

export interface ImageType {
  mime: string;
  /** With its dot. */
  extension: string;
}

const SIGNATURES: readonly [mark: string, at: number, subtype: string, extension: string][] = [
  ['\xff\xd8', 0, 'jpeg', '.jpg'],
  ['\x89PNG', 0, 'png', '.png'],
  ['GIF8', 0, 'gif', '.gif'],
  ['WEBP', 8, 'webp', '.webp'],
  ['ftypavif', 4, 'avif', '.avif'],
  ['II*\0', 0, 'tiff', '.tiff'],
  ['MM\0*', 0, 'tiff', '.tiff'],
  ['BM', 0, 'bmp', '.bmp'],
];

/** By content; `undefined` for bytes that are no image. */
export function imageType(data: Uint8Array): ImageType | undefined {
  const found = SIGNATURES.find(([mark, at]) => hasMark(data, mark, at));
  return found && { mime: `image/${found[2]}`, extension: found[3] };
}

/** Of a PNG or JPEG. */
export function imageSize(data: Uint8Array): { width: number; height: number } | undefined {
  const mime = imageType(data)?.mime;
  if (mime === 'image/png' && data.length >= 24) return { width: readBE(data, 16, 4), height: readBE(data, 20, 4) };
  if (mime !== 'image/jpeg') return undefined;
  for (let at = 2; at + 9 <= data.length && data[at] === 0xff; at += 2 + readBE(data, at + 2, 2)) {
    const marker = data[at + 1]!;
    const startsFrame = marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
    if (startsFrame) return { width: readBE(data, at + 7, 2), height: readBE(data, at + 5, 2) };
  }
  return undefined;
}
