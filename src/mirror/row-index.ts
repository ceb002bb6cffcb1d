import { NO_ROW } from '../library/contracts/mirror.js';

/** Which id stands in which row. A removed model keeps its row, so that no column has to shift. */
export class RowIndex {
  private ids: Uint32Array;
  private present: Uint8Array;
  private live: Int32Array | undefined;
  private removed = 0;
  rowCount: number;

  constructor(ascendingIds: Uint32Array) {
    this.ids = ascendingIds;
    this.rowCount = ascendingIds.length;
    this.present = new Uint8Array(this.rowCount).fill(1);
  }

  /** Whether so many rows are empty that starting afresh would pay. */
  get isSparse(): boolean {
    return this.removed > 4096 && this.removed * 2 > this.rowCount;
  }

  isLive(row: number): boolean {
    return this.present[row] === 1;
  }

  rowOf(id: number): number {
    const row = this.placeOf(id);
    return this.isLive(row) ? row : NO_ROW;
  }

  rowsOf(ids: ArrayLike<number>): Int32Array {
    const rows = new Int32Array(ids.length);
    const [known, present, first = 0] = [this.ids, this.present, this.ids[0]];
    for (let n = 0; n < rows.length; n++) {
      const id = ids[n]!;
      rows[n] = known[id - first] === id && present[id - first] ? id - first : this.rowOf(id);
    }
    return rows;
  }

  idsOf(rows: ArrayLike<number>): Uint32Array {
    const ids = new Uint32Array(rows.length);
    for (let n = 0; n < ids.length; n++) ids[n] = this.ids[rows[n]!]!;
    return ids;
  }

  liveRows(): Int32Array {
    if (this.live) return this.live;
    const rows = new Int32Array(this.rowCount - this.removed);
    for (let row = 0, n = 0; row < this.rowCount; row++) if (this.present[row]) rows[n++] = row;
    return (this.live = rows);
  }

  /** The new model's row, or `NO_ROW` when it would have to go between two others. */
  add(id: number): number {
    let row = this.placeOf(id);
    if (row === NO_ROW) {
      if (id < (this.ids[this.rowCount - 1] ?? 0)) return NO_ROW;
      if (this.rowCount === this.ids.length) this.grow();
      row = this.rowCount++;
      this.ids[row] = id;
    } else if (!this.present[row]) {
      this.removed--;
    }
    this.present[row] = 1;
    this.live = undefined;
    return row;
  }

  /** The row that it had. */
  remove(id: number): number {
    const row = this.rowOf(id);
    if (row === NO_ROW) return row;
    this.present[row] = 0;
    this.removed++;
    this.live = undefined;
    return row;
  }

  /** Ids rise by one at the least, so both ends bound the search: with no gaps it takes one step. */
  private placeOf(id: number): number {
    const { ids, rowCount } = this;
    if (rowCount === 0) return NO_ROW;
    let low = Math.max(0, rowCount - 1 - (ids[rowCount - 1]! - id));
    let high = Math.min(rowCount - 1, id - ids[0]!);
    while (low <= high) {
      const middle = (low + high) >>> 1;
      if (ids[middle] === id) return middle;
      if (ids[middle]! < id) low = middle + 1;
      else high = middle - 1;
    }
    return NO_ROW;
  }

  private grow(): void {
    const capacity = Math.ceil(this.rowCount * 1.5) + 64;
    const [ids, present] = [new Uint32Array(capacity), new Uint8Array(capacity)];
    ids.set(this.ids);
    present.set(this.present);
    [this.ids, this.present] = [ids, present];
  }
}
