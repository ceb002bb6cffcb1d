import { Column } from '../columns/column';
import { updateRanks } from '../columns/ranks';

const MAX_DIGIT_BITS = 11;
const places = memory.data(4 << MAX_DIGIT_BITS, 4);

/** Sorts rows by one column's ranks. It is a radix sort and so stable: for several keys, sort by the last one first. */
export function sortRows(column: Column, folded: bool, descending: bool, rows: usize, count: i32): void {
  updateRanks(column, folded);
  const ranks = column.ranks;
  const highest = ranks.get(column.order.get(column.order.length - 1));
  if (highest == 0) return;

  // Each element is a rank in the high half and its row in the low half.
  const size = (count as usize) << 3;
  const scratch = heap.alloc(size << 1);
  let from = scratch;
  let to = scratch + size;
  const codes = column.codes;
  for (let n = 0; n < count; n++) {
    const row = load<u32>(rows + (n << 2));
    const rank = ranks.get(codes.get(row));
    store<u64>(from + (n << 3), (((descending ? highest - rank : rank) as u64) << 32) | row);
  }

  const bits = 32 - (clz(highest) as i32);
  const passes = (bits + MAX_DIGIT_BITS - 1) / MAX_DIGIT_BITS;
  const digitBits = (bits + passes - 1) / passes;
  for (let pass = 0; pass < passes; pass++) {
    distribute(from, to, size, 32 + pass * digitBits, (1 << digitBits) - 1);
    const spare = from;
    from = to;
    to = spare;
  }

  for (let n = 0; n < count; n++) store<u32>(rows + (n << 2), load<u32>(from + (n << 3)));
  heap.free(scratch);
}

function distribute(from: usize, to: usize, size: usize, shift: u64, mask: u32): void {
  memory.fill(places, 0, (mask + 1) << 2);
  for (let at = from; at < from + size; at += 8) {
    const place = places + ((((load<u64>(at) >> shift) as u32) & mask) << 2);
    store<usize>(place, load<usize>(place) + 8);
  }
  for (let digit: u32 = 0; digit <= mask; digit++) {
    const taken = load<usize>(places + (digit << 2));
    store<usize>(places + (digit << 2), to);
    to += taken;
  }
  for (let at = from; at < from + size; at += 8) {
    const element = load<u64>(at);
    const place = places + ((((element >> shift) as u32) & mask) << 2);
    const address = load<usize>(place);
    store<u64>(address, element);
    store<usize>(place, address + 8);
  }
}
