import type { Cell, Column } from '../engine/column.js';
import type { Engine } from '../engine/engine.js';
import { NO_ROW, type ColumnOptions, type DistinctValue, type Mirror } from '../library/contracts/mirror.js';
import type { LibraryContext } from '../library/context.js';
import type { FieldValue, ModelKind } from '../library/fields.js';
import type { RowChange } from '../library/types.js';
import { isList } from '../library/values.js';
import { LiveColumn } from './live-column.js';
import { RowIndex } from './row-index.js';
import { SelectionReader } from './selection.js';
import { Sources, type Source } from './sources.js';

interface Table {
  index: RowIndex;
  columns: Map<string, LiveColumn>;
}

export function createMirror(context: LibraryContext, engine: Engine): Mirror {
  return new ColumnMirror(context, engine);
}

class ColumnMirror implements Mirror {
  revision = 0;
  private readonly tables = new Map<ModelKind, Table>();
  private readonly reader: SelectionReader;
  private readonly sources: Sources;
  private albumRowOfItem: Int32Array | undefined;

  constructor(
    context: LibraryContext,
    readonly engine: Engine,
  ) {
    this.reader = new SelectionReader(context, engine);
    this.sources = new Sources(context, this.reader, (kind, source, ids) => this.cells(kind, source, ids));
  }

  changed(changes: readonly RowChange[]): void {
    this.revision++;
    for (const change of changes) {
      const { before, after } = change;
      if (!before || !after || 'album_id' in after) this.albumRowOfItem = undefined;
      this.sources.changed(change);
      const row = this.place(change);
      for (const [kind, { columns }] of this.tables) {
        for (const live of columns.values()) live.changed(change, kind === change.kind ? row : undefined);
      }
    }
    for (const [kind, { index }] of this.tables) if (index.isSparse) this.forget(kind);
    this.dropColumns((live) => live.isBloated);
  }

  reconfigured(): void {
    this.revision++;
    this.dropColumns((live) => !live.source.permanent);
  }

  dispose(): void {
    for (const kind of this.tables.keys()) this.forget(kind);
  }

  values(
    kind: ModelKind,
    field: string,
    ids: ArrayLike<number>,
    options?: { stored?: boolean },
  ): (FieldValue | undefined)[] {
    const source = this.sources.of(kind, field, options);
    const cells = this.cells(kind, source, ids);
    return (source.costly ? cells.map((cell) => (cell instanceof Error ? undefined : cell)) : cells) as FieldValue[];
  }

  distinct(kind: ModelKind, field: string, { among }: { among?: ArrayLike<number> } = {}): DistinctValue[] {
    const rows = among ? this.rowsOf(kind, among).filter((row) => row !== NO_ROW) : this.liveRows(kind);
    const column = this.column(kind, field, { rows });
    const uses = new Uint32Array(column.entryCount);
    const codes = column.codes();
    for (const row of rows) uses[codes[row]!]!++;
    const counts = new Map<FieldValue, number>();
    column.cells().forEach((cell, code) => {
      if (!uses[code] || cell === undefined || cell instanceof Error) return;
      for (const value of isList(cell) ? new Set(cell) : [cell]) {
        counts.set(value, (counts.get(value) ?? 0) + uses[code]!);
      }
    });
    const entries = Array.from(counts, ([value, count]) => ({ value, count }));
    return entries.sort((a, b) => b.count - a.count || ((a.value ?? '') < (b.value ?? '') ? -1 : 1));
  }

  rowCount(kind: ModelKind): number {
    return this.table(kind).index.rowCount;
  }

  liveRows(kind: ModelKind): Int32Array {
    return this.table(kind).index.liveRows();
  }

  rowsOf(kind: ModelKind, ids: ArrayLike<number>): Int32Array {
    return this.table(kind).index.rowsOf(ids);
  }

  idsOf(kind: ModelKind, rows: ArrayLike<number>): Uint32Array {
    return this.table(kind).index.idsOf(rows);
  }

  albumRows(): Int32Array {
    if (this.albumRowOfItem) return this.albumRowOfItem;
    const column = this.column('item', 'album_id', { stored: true });
    const albums = this.table('album').index;
    const rowOfCode = column.cells().map((id) => (typeof id === 'number' ? albums.rowOf(id) : NO_ROW));
    const rows = column.codes().slice();
    for (let row = 0; row < rows.length; row++) rows[row] = rowOfCode[rows[row]!]!;
    return (this.albumRowOfItem = rows);
  }

  column(kind: ModelKind, field: string, options?: ColumnOptions): Column {
    return this.live(kind, this.sources.of(kind, field, options)).column(options?.rows);
  }

  preload(kind: ModelKind, fields: readonly string[], sortFields: readonly string[] = []): void {
    const sources = [
      ...fields.map((field) => this.sources.of(kind, field)),
      ...sortFields.map((field) => this.sources.of(kind, field, { sorting: true })),
    ];
    const columns = new Set(sources.filter(({ selection }) => selection).map((source) => this.live(kind, source)));
    LiveColumn.load([...columns].filter((live) => live.isUnread));
  }

  async preloadStored(kind: ModelKind, fields: readonly string[], checkpoint: () => Promise<void>): Promise<void> {
    const sources = fields.map((field) => this.sources.of(kind, field, { stored: true }));
    const columns = new Set(sources.filter(({ selection }) => selection).map((source) => this.live(kind, source)));
    const [revision, table] = [this.revision, this.table(kind)];
    const steps = LiveColumn.loading([...columns]);
    try {
      while (this.revision === revision && this.tables.get(kind) === table && !steps.next().done) await checkpoint();
    } finally {
      steps.return(undefined);
    }
  }

  private cells(kind: ModelKind, source: Source, ids: ArrayLike<number>): Cell[] {
    return this.live(kind, source).cells(this.rowsOf(kind, ids));
  }

  private live(kind: ModelKind, source: Source): LiveColumn {
    const { index, columns } = this.table(kind);
    let live = columns.get(source.key);
    if (!live) columns.set(source.key, (live = new LiveColumn(source, index, this.reader, this.engine)));
    return live;
  }

  private table(kind: ModelKind): Table {
    let table = this.tables.get(kind);
    if (!table)
      this.tables.set(kind, (table = { index: new RowIndex(this.reader.allIds(`${kind}s`)), columns: new Map() }));
    return table;
  }

  /** Adds or removes the model's row, and gives it. */
  private place({ kind, id, before, after }: RowChange): number | undefined {
    const index = this.tables.get(kind)?.index;
    if (!index) return undefined;
    if (before) return after ? index.rowOf(id) : index.remove(id);
    const row = index.add(id);
    if (row === NO_ROW) this.forget(kind);
    return row;
  }

  private forget(kind: ModelKind): void {
    for (const live of this.tables.get(kind)?.columns.values() ?? []) live.free();
    this.tables.delete(kind);
    this.albumRowOfItem = undefined;
  }

  private dropColumns(unwanted: (live: LiveColumn) => boolean): void {
    for (const { columns } of this.tables.values()) {
      for (const [key, live] of columns) {
        if (!unwanted(live)) continue;
        live.free();
        columns.delete(key);
      }
    }
  }
}
