// How the host fills and reads columns. An address that it is given holds until the column next changes.
import { findByte } from '../text/bytes';
import { Column, Kind } from './column';

export function newColumn(): Column {
  return new Column();
}

export function freeColumn(column: Column): void {
  column.free();
}

export function resizeColumn(column: Column, rowCount: i32): void {
  column.codes.resize(rowCount);
}

export function entryCount(column: Column): i32 {
  return column.entryCount;
}

export function codesOf(column: Column): usize {
  return column.codes.data;
}

export function kindsOf(column: Column): usize {
  return column.kinds.data;
}

export function numbersOf(column: Column): usize {
  return column.numbers.data;
}

export function textOf(column: Column, code: i32): usize {
  return column.texts.address(code);
}

export function foldedCount(column: Column): i32 {
  return column.folded.count;
}

export function addFolded(column: Column, texts: usize, size: i32): void {
  column.folded.addAll(texts, size);
}

export function addList(column: Column, text: usize, size: i32): u32 {
  return column.add(Kind.List, text, size, NaN);
}

/**
 * Writes to `codes` the code of each of `count` texts that are parted by NULs. With no `kinds` all are plain text.
 * Says whether there were just `count`.
 */
export function internAll(
  column: Column,
  texts: usize,
  size: i32,
  count: i32,
  kinds: usize,
  numbers: usize,
  codes: usize,
): bool {
  const end = texts + size;
  for (let n = 0; n < count; n++) {
    if (texts > end) return false;
    const stop = findByte(texts, end, 0);
    const kind: Kind = kinds ? load<u8>(kinds + n) : Kind.Text;
    const number = kinds ? load<f64>(numbers + (n << 3)) : NaN;
    store<u32>(codes + (n << 2), column.intern(kind, texts, (stop - texts) as i32, number));
    texts = stop + 1;
  }
  return texts > end;
}
