// A query narrows a list of rows. Each of its tests marks, in `hits`, the places of the list that pass.
import { Column, Kind } from '../columns/column';
import { findBytes, sameBytes } from '../text/bytes';
import { Texts } from '../text/texts';
import { Vector, zeros } from '../text/vector';

/** src/engine/row-list.ts has the same numbers. */
const enum Mode {
  Contains,
  Equals,
  /** Equals, or goes on with a slash. */
  Under,
}

const SLASH: u8 = 0x2f;

/** With this many entries for each row of the list, testing the rows is less work than testing the dictionary. */
const SPARSE_LIST = 8;

function passes(texts: Texts, code: i32, mode: Mode, needle: usize, size: i32): bool {
  const text = texts.address(code);
  const length = texts.size(code);
  if (length < size) return false;
  if (mode == Mode.Contains) return size == 0 || findBytes(text, text + length, needle, size) < text + length;
  if (length > size && (mode == Mode.Equals || load<u8>(text + size) != SLASH)) return false;
  return sameBytes(text, size, needle, size);
}

/** One pass over the block that holds all the texts. The needle has no NUL, so no match spans two of them. */
function searchAll(texts: Texts, needle: usize, size: i32, verdicts: Vector<u8>): bool {
  const end = texts.address(texts.count);
  let code = 0;
  let at = findBytes(texts.address(0), end, needle, size);
  const found = at < end;
  while (at < end) {
    while (texts.address(code + 1) <= at) code++;
    verdicts.set(code, 1);
    at = findBytes(texts.address(code + 1), end, needle, size);
  }
  return found;
}

export function matchText(
  column: Column,
  folded: bool,
  mode: Mode,
  needle: usize,
  size: i32,
  rows: usize,
  count: i32,
  hits: usize,
): void {
  const texts = folded ? column.folded : column.texts;
  const entries = column.entryCount;
  if (count < entries / SPARSE_LIST) {
    for (let n = 0; n < count; n++) {
      const code = column.codes.get(load<i32>(rows + (n << 2)));
      if (column.kinds.get(code) != Kind.Failed && passes(texts, code, mode, needle, size)) store<u8>(hits + n, 1);
    }
    return;
  }
  const verdicts = zeros<u8>(entries);
  let found = true;
  if (mode == Mode.Contains && size > 0) found = searchAll(texts, needle, size, verdicts);
  else for (let code = 0; code < entries; code++) verdicts.set(code, u8(passes(texts, code, mode, needle, size)));
  if (found) {
    for (let code = 0; code < entries; code++) if (column.kinds.get(code) == Kind.Failed) verdicts.set(code, 0);
    matchCodes(column, verdicts.data, rows, count, hits);
  }
  verdicts.free();
}

/** Both ends count as inside. What is no number is outside every range. */
export function matchRange(column: Column, low: f64, high: f64, rows: usize, count: i32, hits: usize): void {
  const codes = column.codes;
  const numbers = column.numbers;
  for (let n = 0; n < count; n++) {
    const number = numbers.get(codes.get(load<i32>(rows + (n << 2))));
    store<u8>(hits + n, load<u8>(hits + n) | (u8(number >= low) & u8(number <= high)));
  }
}

/** `verdicts` has a byte for each code. */
export function matchCodes(column: Column, verdicts: usize, rows: usize, count: i32, hits: usize): void {
  const codes = column.codes.data;
  for (let n = 0; n < count; n++) {
    const code = load<u32>(codes + (load<u32>(rows + (n << 2)) << 2));
    store<u8>(hits + n, load<u8>(hits + n) | load<u8>(verdicts + code));
  }
}

/** Writes each code that a marked place holds, once, for the host to test. Gives their number. */
export function markedCodes(column: Column, rows: usize, count: i32, hits: usize, out: usize): i32 {
  const seen = zeros<u8>(column.entryCount);
  let found = 0;
  for (let n = 0; n < count; n++) {
    if (!load<u8>(hits + n)) continue;
    const code = column.codes.get(load<i32>(rows + (n << 2)));
    if (seen.get(code)) continue;
    seen.set(code, 1);
    store<u32>(out + (found++ << 2), code);
  }
  seen.free();
  return found;
}

/** Leaves the marked rows in the list, or with `negated` the others, and clears the marks. Gives the new length. */
export function keepRows(rows: usize, count: i32, hits: usize, negated: bool): i32 {
  let kept = 0;
  for (let n = 0; n < count; n++) {
    store<u32>(rows + (kept << 2), load<u32>(rows + (n << 2)));
    kept += (load<u8>(hits + n) as i32) ^ i32(negated);
  }
  memory.fill(hits, 0, count);
  return kept;
}
