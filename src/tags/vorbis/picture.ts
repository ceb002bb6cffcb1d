// The picture block that FLAC stores as it is and Ogg in base64: RFC 9639, section 8.8.

import { bigEndian, concat, Cursor } from '../binary/bytes.js';
import { fromLatin1, fromUtf8, toLatin1, toUtf8 } from '../binary/text.js';
import { imageSize } from '../images.js';
import type { Picture } from '../types.js';

export function readPictureBlock(block: Uint8Array): Picture {
  const cursor = new Cursor(block);
  const type = cursor.be(4);
  const mime = fromLatin1(cursor.take(cursor.be(4)));
  const description = fromUtf8(cursor.take(cursor.be(4)));
  cursor.take(16);
  return { type, mime, description, data: cursor.take(cursor.be(4)) };
}

export function pictureBlock({ type, mime, description, data }: Picture): Uint8Array {
  const sized = (bytes: Uint8Array): Uint8Array[] => [bigEndian(bytes.length, 4), bytes];
  const { width = 0, height = 0 } = imageSize(data) ?? {};
  const shape = [width, height, width ? 24 : 0, 0].map((number) => bigEndian(number, 4));
  return concat([
    bigEndian(type, 4),
    ...sized(toLatin1(mime)),
    ...sized(toUtf8(description)),
    ...shape,
    ...sized(data),
  ]);
}
