import { Column, Kind } from '../columns/column';
import { findByte } from '../text/bytes';
import { zeros } from '../text/vector';
import { Machine } from './machine';

const SLASH: u8 = 0x2f;
const COLON: u8 = 0x3a;

/** Text is shown as it is stored, unless it could be taken for a folder or a drive in a path. */
function isShownAsStored(column: Column, code: i32, forPath: bool): bool {
  const kind = column.kinds.get(code);
  if (kind != Kind.Text && kind != Kind.List) return false;
  if (!forPath) return true;
  const text = column.texts.address(code);
  const end = text + column.texts.size(code);
  const driveEnd = min(end, text + 5);
  return findByte(text, end, SLASH) == end && findByte(text, driveEnd, COLON) == driveEnd;
}

/**
 * Answers a request for a field, at `count` of the machine's rows, from rows of a column. Each distinct value that has
 * to be formatted gets a handle with no text yet, and goes into the request as its code and that handle.
 */
export function gather(machine: Machine, column: Column, places: usize, rows: usize, count: i32, forPath: bool): void {
  const pool = machine.pool;
  // For a few rows of a large column, clearing a table of its codes would cost more than it saves.
  const known = zeros<i32>(count > column.entryCount >> 6 ? column.entryCount : 0);
  machine.request.resize(0);
  for (let n: usize = 0; n < <usize>count; n++) {
    const code = <i32>column.codes.get(load<i32>(rows + (n << 2)));
    let text = known.length ? known.get(code) : 0;
    if (!text) {
      if (isShownAsStored(column, code, forPath)) {
        text = pool.addUtf8(column.texts.address(code), column.texts.size(code));
      } else {
        text = pool.span(0, 0, 0);
        machine.request.push(code);
        machine.request.push(text);
      }
      if (known.length) known.set(code, text);
    }
    machine.answers.set(load<i32>(places + (n << 2)), text);
  }
  known.free();
}
