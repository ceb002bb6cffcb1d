import { Texts } from '../text/texts';
import { Vector, zeros } from '../text/vector';
import { Column, Kind } from './column';

// The order is: null, then numbers, then texts. What is absent, failed or empty counts as the number 0, so that a
// missing field ties with an empty one, whatever its type.

let kinds: usize = 0;
let numbers: usize = 0;
let texts: Texts = changetype<Texts>(0);

const NULL = 0;
const NUMBER = 1;
const TEXT = 2;

function classOf(code: u32): i32 {
  const kind = load<u8>(kinds + code);
  if (kind == Kind.Text || kind == Kind.List) return texts.size(code) > 0 ? TEXT : NUMBER;
  return kind == Kind.Null ? NULL : NUMBER;
}

function numberOf(code: u32): f64 {
  const number = load<f64>(numbers + (code << 3));
  return isNaN(number) ? 0 : number;
}

function compare(a: u32, b: u32): i32 {
  const group = classOf(a);
  if (group != classOf(b)) return group - classOf(b);
  return group == TEXT ? texts.compare(a, b) : i32(numberOf(a) > numberOf(b)) - i32(numberOf(a) < numberOf(b));
}

/** Sorts as the entry does, but may tie where the entries do not. It spares most comparisons a look at the texts. */
function sortKey(code: u32): u64 {
  const group = classOf(code);
  let bits: u64 = 0;
  if (group == TEXT) {
    const size = texts.size(code);
    bits = bswap(load<u64>(texts.address(code)));
    if (size < 8) bits &= ~(u64.MAX_VALUE >> ((size as u64) << 3));
  } else if (group == NUMBER) {
    bits = reinterpret<u64>(numberOf(code) + 0);
    bits = bits >> 63 ? ~bits : bits | ((1 as u64) << 63);
  }
  return ((group as u64) << 62) | (bits >> 2);
}

/** The codes from `first` on, in order, by merge sort. */
function sortedCodes(first: i32, count: i32): Vector<u32> {
  let codes = zeros<u32>(count);
  let keys = zeros<u64>(count);
  let mergedCodes = zeros<u32>(count);
  let mergedKeys = zeros<u64>(count);
  for (let n = 0; n < count; n++) {
    codes.set(n, first + n);
    keys.set(n, sortKey(first + n));
  }
  for (let width = 1; width < count; width <<= 1) {
    for (let start = 0; start < count; start += width << 1) {
      const middle = min(start + width, count);
      const end = min(middle + width, count);
      for (let left = start, right = middle, to = start; to < end; to++) {
        let takeLeft = right == end;
        if (!takeLeft && left < middle) {
          const a = keys.get(left);
          const b = keys.get(right);
          takeLeft = a == b ? compare(codes.get(left), codes.get(right)) <= 0 : a < b;
        }
        const from = takeLeft ? left++ : right++;
        mergedCodes.set(to, codes.get(from));
        mergedKeys.set(to, keys.get(from));
      }
    }
    const spareCodes = codes;
    const spareKeys = keys;
    codes = mergedCodes;
    keys = mergedKeys;
    mergedCodes = spareCodes;
    mergedKeys = spareKeys;
  }
  keys.free();
  mergedKeys.free();
  mergedCodes.free();
  return codes;
}

/** Merges from the back, so that each old code moves once. */
function insertInOrder(order: Vector<u32>, added: Vector<u32>): void {
  let end = order.length;
  order.resize(end + added.length);
  for (let n = added.length - 1; n >= 0; n--) {
    let low = 0;
    for (let high = end; low < high;) {
      const middle = (low + high) >>> 1;
      if (compare(order.get(middle), added.get(n)) <= 0) low = middle + 1;
      else high = middle;
    }
    memory.copy(order.addressOf(low + n + 1), order.addressOf(low), (end - low) << 2);
    order.set(low + n, added.get(n));
    end = low;
  }
}

/** Gives each code its rank, equal for equal entries. After an edit it compares only what is new. */
export function updateRanks(column: Column, folded: bool): void {
  if (column.rankedFolded != folded) column.order.length = 0;
  column.rankedFolded = folded;
  const order = column.order;
  const known = order.length as u32;
  if (known == (column.entryCount as u32)) return;

  kinds = column.kinds.data;
  numbers = column.numbers.data;
  texts = folded ? column.folded : column.texts;
  const added = sortedCodes(known, column.entryCount - known);
  insertInOrder(order, added);
  added.free();

  const ranks = column.ranks;
  ranks.resize(order.length);
  let rank: u32 = 0;
  let previous = order.get(0);
  let previousOldRank = ranks.get(previous);
  for (let n = 0; n < order.length; n++) {
    const code = order.get(n);
    const oldRank = ranks.get(code);
    if (code < known && previous < known ? oldRank != previousOldRank : compare(previous, code) != 0) rank++;
    ranks.set(code, rank);
    previous = code;
    previousOldRank = oldRank;
  }
}
