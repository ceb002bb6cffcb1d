import { hashBytes, sameBytes } from '../text/bytes';
import { Texts } from '../text/texts';
import { Vector, zeros } from '../text/vector';

/** What an entry of a dictionary is. src/engine/column.ts has the same numbers. */
export const enum Kind {
  /** The model lacks the field. Always code 0. */
  Absent,
  Null,
  Text,
  /** Its text is the entries joined by `; `. */
  List,
  /** Its text is the number as JavaScript writes it. */
  Number,
  /** Its number is 0 or 1, and its text `False` or `True`. */
  Boolean,
  /** A computed field failed. Its text is the reason. */
  Failed,
}

/** One field of all rows: a code for each row, and a dictionary that gives each code's kind, text and number. */
@unmanaged
export class Column {
  codes: Vector<u32> = new Vector<u32>();
  kinds: Vector<u8> = new Vector<u8>();
  texts: Texts = new Texts();
  /** NaN for an entry that is no number or boolean. */
  numbers: Vector<f64> = new Vector<f64>();
  /** The texts as a search compares them. The host fills it when first needed. */
  folded: Texts = new Texts();
  /** The codes in ascending order, and each code's place in that order: see ranks.ts. */
  order: Vector<u32> = new Vector<u32>();
  ranks: Vector<u32> = new Vector<u32>();
  rankedFolded: bool = false;
  /** A hash table: each slot is a hash in the high half and a code in the low half, or 0. */
  private slots: Vector<u64> = zeros<u64>(16);

  constructor() {
    this.add(Kind.Absent, 0, 0, NaN);
  }

  @inline
  get entryCount(): i32 {
    return this.kinds.length;
  }

  /** The entry's code, which is new only if no equal entry has one. */
  intern(kind: Kind, text: usize, size: i32, number: f64): u32 {
    if (kind == Kind.Absent) return 0;
    if (this.entryCount * 3 > this.slots.length * 2) this.growSlots();
    const hash = hashBytes(text, size) + kind;
    const mask = this.slots.length - 1;
    let at = hash & mask;
    for (let slot = this.slots.get(at); slot; slot = this.slots.get(at)) {
      const code = slot as u32;
      if (((slot >> 32) as u32) == hash && this.kinds.get(code) == kind) {
        if (sameBytes(this.texts.address(code), this.texts.size(code), text, size)) return code;
      }
      at = (at + 1) & mask;
    }
    const added = this.add(kind, text, size, number);
    this.slots.set(at, ((hash as u64) << 32) | added);
    return added;
  }

  /** A code of its own, which `intern` never gives. */
  add(kind: Kind, text: usize, size: i32, number: f64): u32 {
    this.kinds.push(kind as u8);
    this.texts.add(text, size);
    this.numbers.push(number);
    return this.entryCount - 1;
  }

  free(): void {
    this.codes.free();
    this.kinds.free();
    this.texts.free();
    this.numbers.free();
    this.folded.free();
    this.order.free();
    this.ranks.free();
    this.slots.free();
    heap.free(changetype<usize>(this));
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = zeros<u64>(old.length * 2);
    const mask = slots.length - 1;
    for (let n = 0; n < old.length; n++) {
      const slot = old.get(n);
      if (!slot) continue;
      let at = ((slot >> 32) as u32) & mask;
      while (slots.get(at)) at = (at + 1) & mask;
      slots.set(at, slot);
    }
    old.free();
    this.slots = slots;
  }
}
