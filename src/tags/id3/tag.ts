import { msg } from '../../i18n/message.js';
import { bigEndian, concat, Cursor, NO_BYTES, totalLength } from '../binary/bytes.js';
import { fromLatin1, fromUtf8, toLatin1, toUtf8 } from '../binary/text.js';
import { paddingFor, replaceEntries, type NativeTags, type PictureSlot } from '../container.js';
import { TagError } from '../errors.js';
import type { Picture } from '../types.js';
import {
  encodeString,
  isTextFrame,
  LATIN1,
  syncsafe,
  takeString,
  takeStrings,
  textFrame,
  textsOf,
  UTF16,
  type Frame,
} from './frame.js';
import { escapeGenre, parseGenres } from './genres.js';
import { creditsOf, toVersion23 } from './versions.js';

interface Entry {
  /** The frame's id, then `:` and its description where it has one, in capitals. */
  key: string;
  values: string[];
}

const hasLanguage = (id: string): boolean => id === 'COMM' || id === 'USLT';

/** A language after the description, as in `COMM::eng`, is allowed and does not narrow the match. */
function splitKey(key: string): [id: string, description: string] {
  const id = key.slice(0, 4);
  return [id, hasLanguage(id) ? key.slice(5).replace(/:\w{3}$/, '') : key.slice(5)];
}

const foldedKeys = new Map<string, string>();
function fold(key: string): string {
  let folded = foldedKeys.get(key);
  if (!folded) foldedKeys.set(key, (folded = keyOf(...splitKey(key))));
  return folded;
}

const keyOf = (id: string, description: string): string => `${id}:${description.toUpperCase()}`;

function entriesOf(frame: Frame): Entry[] {
  const { id, body } = frame;
  if (frame.encryption || body.length === 0) return [];
  const entry = (description: string, values: string[]): Entry => ({ key: keyOf(id, description), values });
  if (id === 'TIPL' || id === 'TMCL') return creditsOf(frame).map(([role, name]) => entry(role, [name]));
  if (id === 'TCON') return [entry('', textsOf(frame).flatMap(parseGenres))];
  if (id === 'TXXX' || hasLanguage(id)) {
    const [description = '', ...values] = takeStrings(new Cursor(body, id === 'TXXX' ? 1 : 4), body[0]!);
    return [entry(description, values)];
  }
  if (isTextFrame(id)) return [entry('', textsOf(frame))];
  if (id !== 'UFID' && !id.startsWith('W')) return [];
  const cursor = new Cursor(body, id === 'WXXX' ? 1 : 0);
  const description = id === 'UFID' || id === 'WXXX' ? takeString(cursor, id === 'WXXX' ? body[0]! : LATIN1) : '';
  return [entry(description, [fromUtf8(cursor.untilZero())])];
}

function frameFor(id: string, description: string, values: readonly string[]): Frame {
  if (id === 'TCON') return textFrame(id, values.map(escapeGenre));
  if (id === 'TXXX') return textFrame(id, [description, ...values]);
  if (isTextFrame(id)) return textFrame(id, values);
  const value = toUtf8(values[0]!);
  if (id === 'UFID') return { id, body: concat([encodeString(description, LATIN1), value]) };
  if (id === 'WXXX') return { id, body: concat([textFrame(id, [description]).body, value]) };
  if (/^W[A-Z]{3}$/.test(id)) return { id, body: value };
  throw new TagError(msg('bad-value', 'an ID3 {id} frame cannot hold a field', { id }));
}

function readPicture({ body }: Frame): Picture | undefined {
  const cursor = new Cursor(body, 1);
  const mime = takeString(cursor, LATIN1);
  // `-->` marks a link to a picture.
  if (cursor.left < 2 || mime === '-->') return undefined;
  return { mime, type: cursor.be(1), description: takeString(cursor, body[0]!), data: cursor.rest() };
}

function renderFrames(frames: Frame[], version: 3 | 4): Uint8Array[] {
  return (version === 3 ? toVersion23(frames) : frames).flatMap(
    ({ id, body, status = 0, group, encryption, children }) => {
      const byte = (value?: number): Uint8Array => (value === undefined ? NO_BYTES : Uint8Array.of(value));
      const { method, compressed, length } = encryption ?? {};
      const flag = (present: unknown, old: number, modern: number): number =>
        present === undefined || present === false ? 0 : version === 3 ? old : modern;
      const format =
        flag(group, 0x20, 0x40) | flag(compressed, 0x80, 0x08) | flag(method, 0x40, 0x04) | flag(length, 0, 1);
      const extras =
        version === 3
          ? [compressed ? bigEndian(length ?? 0, 4) : NO_BYTES, byte(method), byte(group)]
          : [byte(group), byte(method), length === undefined ? NO_BYTES : syncsafe(length)];
      const content = [...extras, body, ...renderFrames(children ?? [], version)];
      const size = version === 3 ? bigEndian(totalLength(content), 4) : syncsafe(totalLength(content));
      return [toLatin1(id), size, Uint8Array.of(version === 3 ? status << 1 : status, format), ...content];
    },
  );
}

export class Id3Tag implements NativeTags {
  readonly system = 'id3';
  private index?: Map<string, string[]>;

  /** `size` is the room that the tag takes in its file. */
  constructor(
    private frames: Frame[] = [],
    readonly size = 0,
    readonly flaw?: TagError,
  ) {}

  get(key: string): readonly string[] {
    if (!this.index) {
      this.index = new Map();
      for (const { key, values } of this.frames.flatMap(entriesOf)) {
        const known = this.index.get(key);
        if (known) for (const value of values) known.push(value);
        else this.index.set(key, values);
      }
    }
    return this.index.get(fold(key)) ?? [];
  }

  set(key: string, values: readonly string[]): void {
    const [id, description] = splitKey(key);
    const matches = (frame: Frame): boolean => frame.id === id && entriesOf(frame)[0]?.key === fold(key);
    if (id === 'TIPL' || id === 'TMCL') this.setCredits(id, description, values);
    else if (values.length === 0) this.replace(matches, []);
    else if (hasLanguage(id)) this.setWithLanguage(id, description, values, this.frames.filter(matches));
    else this.replace(matches, [frameFor(id, description, values)]);
  }

  private replace(matches: (frame: Frame) => boolean, fresh: readonly Frame[]): void {
    this.frames = replaceEntries(this.frames, matches, fresh);
    this.index = undefined;
  }

  private setCredits(id: string, role: string, names: readonly string[]): void {
    const matches = (frame: Frame): boolean => frame.id === id && !frame.encryption;
    const credits = replaceEntries(
      this.frames.filter(matches).flatMap(creditsOf),
      ([other]) => other.toUpperCase() === role.toUpperCase(),
      names.map((name): [string, string] => [role, name]),
    );
    this.replace(matches, credits.length > 0 ? [textFrame(id, credits.flat())] : []);
  }

  /** Replaces the text that was read, and its copies in other languages. A translation stays. */
  private setWithLanguage(id: string, description: string, values: readonly string[], present: Frame[]): void {
    const textOf = (frame: Frame): string => entriesOf(frame)[0]!.values[0] ?? '';
    const shown = present.map(textOf).find(Boolean) ?? '';
    const frameIn = (language: string): Frame => textFrame(id, [description, ...values], language);
    for (const old of present.filter((frame) => textOf(frame) === shown)) {
      this.replace((frame) => frame === old, [frameIn(fromLatin1(old.body.subarray(1, 4)).padEnd(3, 'X'))]);
    }
    // iTunes shows no comment or lyrics in any other language.
    if (present.length === 0) this.replace(() => false, [frameIn('eng')]);
  }

  keepOnly(keys: readonly string[]): void {
    const kept = new Set(keys.map(fold));
    this.replace((frame) => frame.id !== 'APIC' && !entriesOf(frame).some(({ key }) => kept.has(key)), []);
  }

  pictures(): PictureSlot[] {
    return this.frames
      .filter(({ id, encryption }) => id === 'APIC' && !encryption)
      .map((frame) => ({ load: () => readPicture(frame), remove: () => this.replace((other) => other === frame, []) }));
  }

  addPicture({ data, mime, type, description }: Picture): void {
    // No two pictures may share a description; mutagen tells them apart by spaces in the same way.
    const taken = new Set(this.pictures().map((slot) => slot.load()?.description));
    let name = description;
    while (taken.has(name)) name += ' ';
    const encoding = /[^\0-\x7f]/.test(name) ? UTF16 : LATIN1;
    const head = [
      Uint8Array.of(encoding),
      encodeString(mime, LATIN1),
      Uint8Array.of(type),
      encodeString(name, encoding),
    ];
    this.frames.push({ id: 'APIC', body: concat([...head, data]) });
  }

  /** No bytes at all for a tag with no frames. Pictures go last, so that a scan finds the text in its first read. */
  render(id3v23: boolean): Uint8Array {
    if (this.frames.length === 0) return NO_BYTES;
    const version = id3v23 ? 3 : 4;
    const frames = renderFrames(
      this.frames.toSorted((a, b) => Number(a.id === 'APIC') - Number(b.id === 'APIC')),
      version,
    );
    const padding = paddingFor(10 + totalLength(frames), this.size);
    const size = totalLength(frames) + padding;
    if (size >= 2 ** 28) throw new TagError(msg('too-large', 'an ID3 tag holds less than 256 MiB'));
    return concat([toLatin1('ID3'), Uint8Array.of(version, 0, 0), syncsafe(size), ...frames, new Uint8Array(padding)]);
  }
}
