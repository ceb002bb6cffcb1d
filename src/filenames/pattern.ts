import { msg, type Message } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';
import { withoutExtension } from '../util/path.js';

const LONGEST = 500;

type Piece = { text: string } | { field?: string; isNumber: boolean };
/** The pieces of each folder's name and of the file's. */
export type Pattern = readonly (readonly Piece[])[];

/** How a field is read. It throws for a name that is no field's. */
export type FieldKinds = (name: string) => 'text' | 'number';

const TOKEN = /\$\{(\w*)\}|\$(_|[a-z\d]+(?:_[a-z\d]+)*)|\$([$*%])|(\*+)|(\$\{?|%\w+\{)|([^])/gi;
const EXTENSION = /\.(?:\*|\$ext|mp3|flac|m4[ab]|ogg|opus|wma|wav|aiff?|ape|wv|aac)$/i;

function refuse(reason: Message): never {
  throw new ChardError(reason);
}

function readPieces(source: string, kindOf: FieldKinds): Piece[] {
  const pieces: Piece[] = [];
  for (const [whole, braced, bare, escaped, skip, stray, letter] of source.matchAll(TOKEN)) {
    const last = pieces.at(-1);
    if (stray?.startsWith('%')) {
      refuse(
        msg('pattern-function', 'A pattern reads names, and cannot call a function such as {name}.', {
          name: stray.slice(0, -1),
        }),
      );
    }
    if (stray || braced === '') {
      refuse(
        msg(
          'pattern-dollar',
          'A $ in a pattern must begin a field’s name, as in $title. Write $$ for the sign itself.',
        ),
      );
    }
    const text = escaped ?? letter;
    if (text !== undefined) {
      if (last && 'text' in last) last.text += text;
      else pieces.push({ text });
      continue;
    }
    const name = (braced ?? bare)?.toLowerCase();
    const piece = skip || name === '_' ? { isNumber: false } : { field: name, isNumber: kindOf(name!) === 'number' };
    if (last && !('text' in last) && !last.isNumber && !piece.isNumber) {
      refuse(
        msg(
          'pattern-adjacent',
          'Nothing in the pattern says where {part} begins. Put what parts it from the one before, such as " - ".',
          { part: whole },
        ),
      );
    }
    pieces.push(piece);
  }
  return pieces.map((piece) => ('text' in piece ? { text: folded(piece.text.replace(/\s+/g, ' ')) } : piece));
}

/** Reads a pattern such as `$artist/$album/$track - $title`, where `*` skips a part. Throws if it is no pattern. */
export function readPattern(given: string, kindOf: FieldKinds): Pattern {
  if (given.length > LONGEST)
    refuse(msg('pattern-long', 'A pattern may be up to {most} characters long.', { most: LONGEST }));
  const source = given
    .normalize('NFC')
    .trim()
    .replace(EXTENSION, '')
    .replace(/^[/\\]+/, '');
  const pattern = source.split(/[/\\]/).map((name) => readPieces(name, kindOf));
  if (!pattern.flat().some((piece) => 'field' in piece)) {
    refuse(msg('pattern-no-field', 'A pattern must name a field, as in "$artist - $title".'));
  }
  if (pattern.some((pieces) => pieces.length === 0)) {
    refuse(msg('pattern-empty-name', 'The pattern has a / with nothing after it. Write * for a name to skip.'));
  }
  return pattern;
}

/** Keeps the length, so that places in it are places in the name. */
function folded(text: string): string {
  const lower = text.toLowerCase();
  const same = lower.length === text.length ? lower : text.replace(/[^İ]+/g, (run) => run.toLowerCase());
  return same.replace(/[–—]/g, '-').replace(/\s/g, ' ');
}

const isDigit = (text: string, at: number): boolean => text.charCodeAt(at) >= 48 && text.charCodeAt(at) <= 57;

/** Where each piece ends. Text takes as little as it can. No piece is tried twice at one place, so time is bounded. */
function endsOf(pieces: readonly Piece[], given: string): number[] | undefined {
  // Underscores stand for spaces in a name that has none.
  const spaced = (text: string): string => (given.includes(' ') ? text : text.replaceAll('_', ' '));
  const name = spaced(given);
  const ends: number[] = [];
  /** Text that failed from one place fails from every later one. */
  const failsFrom = pieces.map(() => Infinity);
  const failed = new Set<number>();
  function fits(n: number, at: number): boolean {
    const piece = pieces[n];
    if (!piece) return at === name.length;
    const endsAt = (end: number): boolean => fits(n + 1, (ends[n] = end));
    if ('text' in piece) return name.startsWith(spaced(piece.text), at) && endsAt(at + piece.text.length);
    if (piece.isNumber) {
      if (failed.has(n * (name.length + 1) + at)) return false;
      let end = at;
      while (isDigit(name, end)) end++;
      // `$disc$track` leaves the last two digits to the track.
      const next = pieces[n + 1];
      if (next && 'isNumber' in next && next.isNumber) end = Math.max(Math.min(end, at + 1), end - 2);
      if (end > at && endsAt(end)) return true;
      failed.add(n * (name.length + 1) + at);
      return false;
    }
    const from = piece.field ? at + 1 : at;
    for (let end = from; end <= name.length && end < failsFrom[n]!; end++) if (endsAt(end)) return true;
    failsFrom[n] = Math.min(failsFrom[n]!, from);
    return false;
  }
  return fits(0, 0) ? ends : undefined;
}

/** The fields that the end of this path gives, or nothing if it does not fit the pattern. */
export function matchPattern(pattern: Pattern, path: string): Map<string, string | number> | undefined {
  const names = withoutExtension(path).normalize('NFC').split('/').slice(-pattern.length);
  if (names.length < pattern.length) return undefined;
  const values = new Map<string, string | number>();
  for (const [n, pieces] of pattern.entries()) {
    const name = names[n]!.replace(/\s{2,}/g, ' ');
    const ends = endsOf(pieces, folded(name));
    if (!ends) return undefined;
    pieces.forEach((piece, at) => {
      if (!('field' in piece) || !piece.field) return;
      const text = name.slice(ends[at - 1] ?? 0, ends[at]);
      const value = piece.isNumber ? Number(text) : (name.includes(' ') ? text : text.replaceAll('_', ' ')).trim();
      if (value) values.set(piece.field, value);
    });
  }
  return values;
}
