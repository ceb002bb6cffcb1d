import { ABSENT, Column, type Cell } from '../engine/column.js';
import type { Engine } from '../engine/engine.js';
import type { RowChange } from '../library/types.js';
import type { RowIndex } from './row-index.js';
import type { SelectionReader } from './selection.js';
import type { Source } from './sources.js';

// What reading by id costs, counted in rows of a bulk load.
const COST_OF_STATEMENT = 200;
const COST_OF_ROW = 6;
const ROWS_A_STEP = 2048;

/** A column that reads each row when it is first wanted, and again after a change has outdated it. */
export class LiveColumn {
  private made: Column | undefined;
  private fresh = new Uint8Array();
  private complete = false;
  private outdated = false;
  private loadedOnce = false;
  private spentReadingById = 0;
  private readonly changedAlbums = new Set<number>();

  constructor(
    readonly source: Source,
    private readonly index: RowIndex,
    private readonly reader: SelectionReader,
    private readonly engine: Engine,
  ) {}

  get isUnread(): boolean {
    return !this.loadedOnce;
  }

  /** Whether edits have filled the dictionary with values that no row holds. */
  get isBloated(): boolean {
    return (this.made?.entryCount ?? 0) > this.index.rowCount * 2 + 1024;
  }

  /** Fills several columns of one kind in a single pass. Each must have a selection. */
  static load(columns: readonly LiveColumn[]): void {
    const [first] = columns;
    const targets = columns.map((live) => ({ selection: live.source.selection!, column: live.sized() }));
    first?.reader.load(first.index, targets);
    for (const live of columns) {
      live.fresh.fill(1);
      live.complete = live.loadedOnce = true;
    }
  }

  /**
   * `load` in short steps, into columns that nobody sees until all is read. Whoever takes the steps must stop once
   * a row has changed. One that has been read meanwhile stays as it is.
   */
  static *loading(columns: readonly LiveColumn[]): Generator<void> {
    const targets = new Set(
      columns
        .filter((live) => !live.made)
        .map((live) => ({
          live,
          selection: live.source.selection!,
          column: new Column(live.engine, live.index.rowCount),
        })),
    );
    try {
      const [first] = columns;
      if (first) yield* first.reader.loading(first.index, [...targets], ROWS_A_STEP);
      for (const target of targets) {
        const { live, column } = target;
        if (live.made) continue;
        targets.delete(target);
        live.made = column;
        live.sized();
        live.fresh.fill(1);
        live.complete = live.loadedOnce = true;
      }
    } finally {
      for (const { column } of targets) column.free();
    }
  }

  /** `row` is the changed model's, when it is of this column's kind. */
  changed(change: RowChange, row: number | undefined): void {
    if (!this.made) return;
    const reach = this.source.reach(change);
    if (reach === 'tracks') this.changedAlbums.add(change.id);
    // A flag and no more, as a batch of changes may say this a hundred thousand times.
    if (reach === 'all') this.outdated = true;
    if (row !== undefined && (reach === 'row' || !change.before)) {
      this.fresh[row] = 0;
      this.complete = false;
    }
  }

  column(rows?: ArrayLike<number>): Column {
    const column = this.sized();
    if (this.complete) return column;
    // Filling the few that are left makes the next call free.
    const some = rows && (this.source.costly || rows.length * 2 < this.index.rowCount) ? rows : undefined;
    const stale = some ? this.staleAmong(some) : this.allStale();
    if (stale.length > 0 && this.bulkPays(stale.length)) {
      LiveColumn.load([this]);
    } else if (stale.length > 0) {
      column.setCodes(stale, column.intern(this.source.read(this.index.idsOf(stale))));
      for (const row of stale) this.fresh[row] = 1;
    }
    this.complete ||= !some;
    return column;
  }

  /** A screenful of rows is read from SQLite, at no cost in memory, until that has added up to a whole column. */
  cells(rows: Int32Array): Cell[] {
    if (this.made || this.source.costly || this.bulkPays(rows.length)) return this.column(rows).cellsAt(rows);
    const cells = this.source.read(this.index.idsOf(rows.filter((row) => row >= 0)));
    let next = 0;
    return Array.from(rows, (row) => (row >= 0 ? cells[next++] : undefined));
  }

  free(): void {
    this.made?.free();
    this.made = undefined;
  }

  private bulkPays(count: number): boolean {
    if (!this.source.selection) return false;
    if (this.loadedOnce) return count * COST_OF_ROW > this.index.rowCount;
    this.spentReadingById += COST_OF_STATEMENT + count * COST_OF_ROW;
    return this.spentReadingById > this.index.rowCount;
  }

  /** The column, with a place for each row and all that is outdated marked so. */
  private sized(): Column {
    const { rowCount } = this.index;
    const column = (this.made ??= new Column(this.engine));
    if (column.rowCount < rowCount) {
      column.resize(rowCount);
      this.complete = false;
    }
    if (this.fresh.length < rowCount) {
      const fresh = new Uint8Array(rowCount + (rowCount >> 3));
      fresh.set(this.fresh);
      this.fresh = fresh;
    }
    if (this.outdated) {
      this.fresh.fill(0);
    } else if (this.changedAlbums.size > 0) {
      const tracks = this.reader.ids(`items WHERE album_id IN (${[...this.changedAlbums].join()})`);
      for (const row of this.index.rowsOf(tracks)) this.fresh[row] = 0;
    }
    if (this.outdated || this.changedAlbums.size > 0) {
      this.complete = this.outdated = false;
      this.changedAlbums.clear();
    }
    return column;
  }

  private allStale(): Int32Array {
    const fresh = this.fresh.subarray(0, this.index.rowCount);
    const codes = this.made!.codes();
    const stale: number[] = [];
    for (let row = fresh.indexOf(0); row >= 0; row = fresh[row + 1] === 0 ? row + 1 : fresh.indexOf(0, row + 1)) {
      if (this.index.isLive(row)) stale.push(row);
      else codes[row] = ABSENT;
    }
    return Int32Array.from(stale);
  }

  /** Ascending, and each once. */
  private staleAmong(rows: ArrayLike<number>): Int32Array {
    const stale: number[] = [];
    for (let n = 0; n < rows.length; n++) {
      const row = rows[n]!;
      if (this.fresh[row] !== 0 || !this.index.isLive(row)) continue;
      stale.push(row);
      this.fresh[row] = 1;
    }
    for (const row of stale) this.fresh[row] = 0;
    return Int32Array.from(stale).sort();
  }
}
