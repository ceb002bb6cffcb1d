import { msg, type Message } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { sameBytes } from '../binary/bytes.js';
import { Source } from '../binary/source.js';
import type { Container, Piece } from '../container.js';
import { openContainer } from '../detect.js';
import { TagError } from '../errors.js';
import { readFields } from '../mapping/decode.js';
import type { Table } from '../mapping/table.js';
import { differingFields } from '../mapping/values.js';
import { loadPictures } from '../pictures.js';
import type { Picture, Tags } from '../types.js';
import { carriedIn, place } from './pieces.js';

export interface Expectation {
  tags: Tags;
  pictures: readonly Picture[];
  /** Of the file as it was, taken before it was rendered. */
  landmarks: readonly number[];
}

export const unverified = (problem: Message, cause?: unknown): TagError =>
  new TagError(msg('unverified', 'the file was left as it is, because {problem}', { problem }), { cause });

const unreadable = (cause: TagError): TagError =>
  unverified(msg('unreadable', 'it would not have read back: {reason}', { reason: reasonOf(cause) }), cause);

const show = (value: unknown): string | Message =>
  value === undefined ? msg('empty', 'empty') : JSON.stringify(value).slice(0, 80);

function checkAudio(before: Container, after: Container, pieces: readonly Piece[], landmarks: readonly number[]): void {
  const carried = carriedIn(place(pieces));
  const origin = (position: number): number | undefined => {
    const home = carried.findLast(({ at }) => at <= position);
    const found = home && home.piece.start + position - home.at;
    return home && found! <= home.piece.end ? found : undefined;
  };
  const { start, end } = before.audio;
  const intact =
    after.audio.end - after.audio.start === end - start &&
    (start === end || (origin(after.audio.start) === start && origin(after.audio.end - 1) === end - 1)) &&
    ['format', 'samplerate', 'channels'].every((property) => before.stream[property] === after.stream[property]);
  if (!intact) throw unverified(msg('other-audio', 'its audio would not have stayed the same'));
  const moved = after.landmarks?.() ?? [];
  if (moved.length !== landmarks.length || moved.some((position, n) => origin(position) !== landmarks[n])) {
    throw unverified(msg('broken-index', 'its index would no longer have pointed at its audio'));
  }
}

/** Reads the new content from scratch, and throws unless it holds what it should and the old audio. */
export async function verify(
  data: Blob,
  pieces: readonly Piece[],
  before: Container,
  expected: Expectation,
  table: Table,
): Promise<void> {
  const after = await openContainer(new Source(data, true)).catch((cause: unknown) => {
    throw cause instanceof TagError && cause.code !== 'changed' ? unreadable(cause) : cause;
  });
  if (after.flaw) throw unreadable(after.flaw);
  checkAudio(before, after, pieces, expected.landmarks);
  const tags = await readFields(after, table);
  const [field] = differingFields(tags, expected.tags, table);
  if (field)
    throw unverified(
      msg('other-value', '{field} would have read back as {found}, not {wanted}', {
        field,
        found: show(tags[field]),
        wanted: show(expected.tags[field]),
      }),
    );
  const pictures = loadPictures(after.native);
  const missing = expected.pictures.some(({ data }) => !pictures.some((picture) => sameBytes(picture.data, data)));
  if (missing || pictures.length !== expected.pictures.length)
    throw unverified(msg('other-pictures', 'its pictures would not have read back'));
}
