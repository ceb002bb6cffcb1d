import { bytesToHex } from '@noble/hashes/utils.js';
import type { Database, SqlValue } from 'sql.js';
import { ABSENT, Column, type Cell } from '../engine/column.js';
import type { Engine } from '../engine/engine.js';
import { hasRawBytes, nameFromBytes, nameToBytes } from '../util/name-bytes.js';
import type { RowIndex } from './row-index.js';

/** A field as SQL gives it. */
export interface Selection {
  table: string;
  /** Never NULL. */
  expression: string;
  /** For a table with rows for only some models: the column that holds the id, and which rows count. */
  sparse?: { id: string; where: string; otherwise?: Cell };
  /** Runs once for each distinct text. Without it, the text goes to the engine undecoded. */
  convert?: (text: string) => Cell;
  /** In place of `convert`, for fractions: SQLite is slow to write them as text, so they come row by row as they are. */
  convertNumber?: (value: SqlValue) => Cell;
  emptyIsNull?: boolean;
}

interface Target {
  selection: Selection;
  column: Column;
}

/** Keeps the blobs small even when the field is lyrics. */
const ROWS_PER_STATEMENT = 16_384;

export const sqlText = (text: string): string =>
  hasRawBytes(text)
    ? `CAST(x'${bytesToHex(nameToBytes(text))}' AS TEXT)`
    : `'${text.replaceAll('\0', '').replaceAll("'", "''")}'`;
const asBlob = (expression: string): string => `CAST(group_concat(${expression}, char(0)) AS BLOB)`;
// sql.js would decode a name that is not UTF-8 with loss.
const textOf = (value: SqlValue): string =>
  value instanceof Uint8Array ? nameFromBytes(value).replaceAll('\0', '') : String(value ?? '');
const parseIds = (list: SqlValue | undefined): number[] => JSON.parse(`[${String(list ?? '')}]`) as number[];

/** Moves fields from SQLite to the engine. A blob for many rows costs a tenth of stepping through them. */
export class SelectionReader {
  constructor(
    private readonly source: { readonly database: Database },
    private readonly engine: Engine,
  ) {}

  /** Ascending. `from` is a table, with any condition. */
  ids(from: string): Uint32Array {
    return new Uint32Array(parseIds(this.rows(`SELECT group_concat(id) FROM ${from}`)[0]?.[0])).sort();
  }

  /** Those of a whole table, which need no listing when they have no gaps. */
  allIds(table: string): Uint32Array {
    const bounds = ['min(id)', 'max(id)', 'count(*)'].map((part) => `(SELECT ${part} FROM ${table})`);
    const [first = 0, last = 0, count = 0] = (this.rows(`SELECT ${bounds.join()}`)[0] ?? []).map(Number);
    return last - first + 1 === count ? new Uint32Array(count).map((_, n) => first + n) : this.ids(table);
  }

  rows(sql: string): SqlValue[][] {
    // Not `exec`, which copies the text onto sql.js's small stack.
    const statement = this.source.database.prepare(sql);
    try {
      const rows: SqlValue[][] = [];
      while (statement.step()) rows.push(statement.get());
      return rows;
    } finally {
      statement.free();
    }
  }

  read(selection: Selection, ids: Uint32Array): Cell[] {
    const { table, expression, sparse, convert, convertNumber, emptyIsNull } = selection;
    const wanted = convertNumber ? expression : `CAST(${expression} AS BLOB)`;
    const cellOf = (text: string): Cell => (convert ? convert(text) : emptyIsNull && !text ? null : text);
    const id = sparse?.id ?? 'id';
    const cells = new Map<number, Cell>();
    for (let from = 0; from < ids.length; from += ROWS_PER_STATEMENT) {
      const where = `${id} IN (${ids.subarray(from, from + ROWS_PER_STATEMENT).join()}) AND ${sparse?.where ?? 1}`;
      for (const [key, value = null] of this.rows(`SELECT ${id}, ${wanted} FROM ${table} WHERE ${where}`)) {
        cells.set(Number(key), convertNumber ? convertNumber(value) : cellOf(textOf(value)));
      }
    }
    return Array.from(ids, (key) => (cells.has(key) ? cells.get(key) : sparse?.otherwise));
  }

  /** Fills whole columns. Those that are not sparse must be of one table, which is read once for them all. */
  load(index: RowIndex, targets: readonly Target[]): void {
    Array.from(this.loading(index, targets));
  }

  /** `load` in steps of so many rows. No row may change until it has ended. */
  *loading(index: RowIndex, targets: readonly Target[], step = ROWS_PER_STATEMENT): Generator<void> {
    const fillers: Filler[] = [];
    for (const { selection, column } of targets) {
      if (selection.convertNumber) yield* this.loadNumbers(index, selection, column, step);
    }
    for (const { selection, column } of targets) {
      if (!selection.convertNumber) fillers.push(new Filler(this, this.engine, selection, column));
    }
    const dense = fillers.filter(({ selection }) => !selection.sparse);
    try {
      for (const { rows, ids, source } of dense[0] ? stretches(index, dense[0].selection.table, step) : []) {
        const list = dense.map(({ selection }) => asBlob(selection.expression)).join();
        const [blobs = []] = this.rows(`SELECT ${list} FROM ${source}`);
        dense.forEach((filler, n) => filler.take(blobs[n], rows, ids));
        yield;
      }
      for (const filler of fillers) {
        const { table, expression, sparse } = filler.selection;
        if (sparse) {
          const list = `group_concat(${sparse.id}), ${asBlob(expression)}`;
          const [[idList, blob] = []] = this.rows(`SELECT ${list} FROM ${table} WHERE ${sparse.where}`);
          const ids = new Uint32Array(parseIds(idList));
          if (ids.length > 0) filler.take(blob, index.rowsOf(ids), ids);
        }
        filler.finish();
        yield;
      }
    } finally {
      for (const filler of fillers) filler.free();
    }
  }

  private *loadNumbers(
    index: RowIndex,
    { table, expression, convertNumber }: Selection,
    column: Column,
    step: number,
  ): Generator<void> {
    for (const { rows, source } of stretches(index, table, step)) {
      const cells = this.rows(`SELECT ${expression} FROM ${source}`).map(([value = null]) => convertNumber!(value));
      column.setCodes(rows, column.intern(cells));
      yield;
    }
  }
}

/** All of a table's rows, a statement's worth at a time. With no index to use, SQLite walks them in order of id. */
function* stretches(
  index: RowIndex,
  table: string,
  step: number,
): Generator<{ rows: Int32Array; ids: Uint32Array; source: string }> {
  const live = index.liveRows();
  for (let from = 0; from < live.length; from += step) {
    const rows = live.subarray(from, from + step);
    const ids = index.idsOf(rows);
    yield { rows, ids, source: `${table} NOT INDEXED WHERE id BETWEEN ${ids[0]} AND ${ids.at(-1)}` };
  }
}

/** Gathers one column's blobs. Texts that need converting wait in a column of their own. */
class Filler {
  private readonly raw: Column;
  private readonly readSingly: [rows: Int32Array, cells: Cell[]][] = [];

  constructor(
    private readonly reader: SelectionReader,
    engine: Engine,
    readonly selection: Selection,
    private readonly column: Column,
  ) {
    this.raw = selection.convert ? new Column(engine, column.rowCount) : column;
    this.raw.codes().fill(ABSENT);
  }

  take(blob: SqlValue | undefined, rows: Int32Array, ids: Uint32Array): void {
    const codes = this.raw.internTexts(blob instanceof Uint8Array ? blob : new Uint8Array(), rows.length);
    if (codes) this.raw.setCodes(rows, codes);
    // Another program left a NUL inside a value, so the blob cannot be split.
    else this.readSingly.push([rows, this.reader.read(this.selection, ids)]);
  }

  finish(): void {
    const { raw, column } = this;
    const { convert, sparse, emptyIsNull } = this.selection;
    if (convert) {
      const cells = raw.texts().map((text, code) => (code === ABSENT ? sparse?.otherwise : convert(text)));
      const converted = column.intern(cells);
      const [from, to] = [raw.codes(), column.codes()];
      for (let row = 0; row < to.length; row++) to[row] = converted[from[row]!]!;
    } else if (emptyIsNull) {
      const [empty = ABSENT, none = ABSENT] = column.intern(['', null]);
      const codes = column.codes();
      for (let row = codes.indexOf(empty); row >= 0; row = codes.indexOf(empty, row + 1)) codes[row] = none;
    }
    for (const [rows, cells] of this.readSingly) column.setCodes(rows, column.intern(cells));
  }

  free(): void {
    if (this.raw !== this.column) this.raw.free();
  }
}
