import { Vector, zeros } from '../text/vector';

/** A vector of one entry stands for that entry in every row. */
export function entry(vector: Vector<i32>, row: i32): i32 {
  return vector.get(vector.length == 1 ? 0 : row);
}

/** Sorts rows into groups that agree in every vector, so that the work is done once a group: once an album, often. */
export class Groups {
  /** Each row's group, or one entry when all the vectors have one. */
  ofRow: Vector<i32>;
  firstRows: Vector<i32>;

  constructor(vectors: Vector<i32>[]) {
    const varying: Vector<i32>[] = [];
    for (let n = 0; n < vectors.length; n++) if (vectors[n].length > 1) varying.push(vectors[n]);
    const rows = varying.length ? varying[0].length : 1;
    const ofRow = zeros<i32>(rows);
    const firstRows = new Vector<i32>();
    const bits = 33 - clz(rows);
    // Each slot holds a group's number plus one.
    const slots = zeros<i32>(1 << bits);
    for (let row = 0; row < rows; row++) {
      if (row > 0 && agree(varying, row, row - 1)) {
        ofRow.set(row, ofRow.get(row - 1));
        continue;
      }
      let slot = <i32>(hash(varying, row) >>> (32 - bits));
      while (slots.get(slot) && !agree(varying, row, firstRows.get(slots.get(slot) - 1))) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (!slots.get(slot)) {
        firstRows.push(row);
        slots.set(slot, firstRows.length);
      }
      ofRow.set(row, slots.get(slot) - 1);
    }
    slots.free();
    this.ofRow = ofRow;
    this.firstRows = firstRows;
  }

  /** Turns one answer a group into a vector, and uses the groups up. */
  spread(answers: Vector<i32>): Vector<i32> {
    const vector = this.ofRow;
    for (let row = 0; row < vector.length; row++) vector.set(row, answers.get(vector.get(row)));
    this.firstRows.free();
    return vector;
  }

  free(): void {
    this.ofRow.free();
    this.firstRows.free();
  }
}

function agree(vectors: Vector<i32>[], a: i32, b: i32): bool {
  for (let n = 0; n < vectors.length; n++) {
    const vector = unchecked(vectors[n]);
    if (vector.get(a) != vector.get(b)) return false;
  }
  return true;
}

function hash(vectors: Vector<i32>[], row: i32): u32 {
  let mixed: u32 = 0;
  for (let n = 0; n < vectors.length; n++) {
    mixed = (rotl<u32>(mixed, 13) ^ (<u32>unchecked(vectors[n]).get(row))) * 0x9e3779b1;
  }
  return mixed;
}
