import type { FieldValue } from '../util/field-value.js';
import type { Address, Engine } from './engine.js';
import { fold } from './fold.js';

/** What a row holds: a value, nothing, or the failure of a computed field. */
export type Cell = FieldValue | undefined | Error;

/** The code of a row that lacks the field. */
export const ABSENT = 0;

/** As in wasm/columns/column.ts. */
const Kind = { absent: 0, null: 1, text: 2, list: 3, number: 4, boolean: 5, failed: 6 } as const;

const LIST_JOINER = '; ';
const ENTRIES_PER_BATCH = 16_384;

interface ColumnExports {
  newColumn(): Address;
  freeColumn(column: Address): void;
  resizeColumn(column: Address, rowCount: number): void;
  entryCount(column: Address): number;
  codesOf(column: Address): Address;
  kindsOf(column: Address): Address;
  numbersOf(column: Address): Address;
  textOf(column: Address, code: number): Address;
  foldedCount(column: Address): number;
  addFolded(column: Address, texts: Address, size: number): void;
  addList(column: Address, text: Address, size: number): number;
  internAll(
    column: Address,
    texts: Address,
    size: number,
    count: number,
    kinds: Address,
    numbers: Address,
    codes: Address,
  ): number;
}

/** One field of many rows, in the engine's memory: a code for each row, and a dictionary of what each code means. */
export class Column {
  /** Of the `Column` of wasm/columns/column.ts. */
  readonly address: Address;
  private readonly wasm: ColumnExports;
  /** Lists that their joined text would not give back. */
  private readonly ambiguousLists = new Map<number, readonly string[]>();
  private readonly decoded: string[] = [];
  private rows = 0;

  constructor(
    private readonly engine: Engine,
    rowCount = 0,
  ) {
    this.wasm = engine.exports<ColumnExports>();
    this.address = this.wasm.newColumn();
    this.resize(rowCount);
  }

  /** A column that belongs to no library, with one row for each cell. The caller frees it. */
  static of(engine: Engine, cells: readonly Cell[]): Column {
    const column = new Column(engine, cells.length);
    const codes = column.intern(cells);
    column.codes().set(codes);
    return column;
  }

  get rowCount(): number {
    return this.rows;
  }

  /** Codes run from 0 to below this. After edits, some may be in no row. */
  get entryCount(): number {
    return this.wasm.entryCount(this.address);
  }

  /** New rows are `ABSENT`. */
  resize(rowCount: number): void {
    this.wasm.resizeColumn(this.address, rowCount);
    this.rows = rowCount;
  }

  /** By row. A view, which holds until the engine is next called to do anything but read. */
  codes(): Int32Array {
    return this.engine.integers(this.wasm.codesOf(this.address), this.rows);
  }

  /** A row that does not exist is passed over. */
  setCodes(rows: ArrayLike<number>, codes: ArrayLike<number>): void {
    const all = this.codes();
    for (let n = 0; n < rows.length; n++) all[rows[n]!] = codes[n]!;
  }

  cell(code: number): Cell {
    return this.reader()(code);
  }

  /** The dictionary, by code. */
  cells(): Cell[] {
    const read = this.reader(this.texts());
    return Array.from({ length: this.entryCount }, (_, code) => read(code));
  }

  /** What the rows hold. */
  cellsAt(rows: ArrayLike<number>): Cell[] {
    const read = this.reader(rows.length * 8 > this.entryCount ? this.texts() : undefined);
    const codes = this.codes();
    const cells = new Array<Cell>(rows.length);
    for (let n = 0; n < rows.length; n++) cells[n] = read(codes[rows[n]!] ?? ABSENT);
    return cells;
  }

  text(code: number): string {
    return this.decoded[code] ?? this.textRun(code, code + 1).slice(0, -1);
  }

  /** Each entry's text, by code. They are decoded once and kept. */
  texts(): readonly string[] {
    const count = this.entryCount;
    while (this.decoded.length < count) {
      const from = this.decoded.length;
      const run = this.textRun(from, Math.min(count, from + ENTRIES_PER_BATCH));
      this.decoded.push(...run.slice(0, -1).split('\0'));
    }
    return this.decoded;
  }

  /** The code of each cell, adding to the dictionary those that are new. */
  intern(cells: readonly Cell[]): Int32Array {
    // An album's tracks lie side by side and repeat its values, so a run of equal cells is sent once.
    const startsRun = (n: number): boolean => n === 0 || cells[n] !== cells[n - 1];
    const sent: Cell[] = [];
    for (let n = 0; n < cells.length; n++) if (startsRun(n)) sent.push(cells[n]);
    const sentCodes = new Int32Array(sent.length);
    for (let from = 0; from < sent.length; from += ENTRIES_PER_BATCH) {
      sentCodes.set(this.internBatch(sent.slice(from, from + ENTRIES_PER_BATCH)), from);
    }
    const codes = new Int32Array(cells.length);
    for (let n = 0, run = -1; n < codes.length; n++) codes[n] = sentCodes[startsRun(n) ? ++run : run]!;
    return codes;
  }

  /** As `intern`, for `count` UTF-8 texts parted by NULs. Gives nothing when there is another number of them. */
  internTexts(texts: Uint8Array, count: number): Int32Array | undefined {
    return this.engine.borrow(({ copy, reserve }) => {
      const codes = reserve(count * 4);
      const whole = this.wasm.internAll(this.address, copy(texts), texts.length, count, 0, 0, codes);
      return whole ? this.engine.integers(codes, count).slice() : undefined;
    });
  }

  /** Brings the folded texts up to date. The host makes them, as it has Unicode's tables. */
  fold(): void {
    const count = this.entryCount;
    for (let from = this.wasm.foldedCount(this.address); from < count; from += ENTRIES_PER_BATCH) {
      const folded = fold(this.textRun(from, Math.min(count, from + ENTRIES_PER_BATCH)));
      this.engine.borrow(({ text }) => this.wasm.addFolded(this.address, ...text(folded)));
    }
  }

  free(): void {
    this.wasm.freeColumn(this.address);
  }

  /** The texts of these codes, each followed by a NUL. */
  private textRun(from: number, to: number): string {
    const start = this.wasm.textOf(this.address, from);
    return this.engine.text(start, (this.wasm.textOf(this.address, to) - start) >>> 0);
  }

  private reader(texts?: readonly string[]): (code: number) => Cell {
    const kinds = this.engine.bytes(this.wasm.kindsOf(this.address), this.entryCount);
    const numbers = this.engine.floats(this.wasm.numbersOf(this.address), this.entryCount);
    const text = (code: number): string => texts?.[code] ?? this.text(code);
    return (code) => {
      switch (kinds[code]) {
        case Kind.text:
          return text(code);
        case Kind.number:
          return numbers[code];
        case Kind.boolean:
          return numbers[code] === 1;
        case Kind.list:
          return this.ambiguousLists.get(code) ?? (text(code) ? text(code).split(LIST_JOINER) : []);
        case Kind.null:
          return null;
        case Kind.failed:
          return new Error(text(code));
        default:
          return undefined;
      }
    };
  }

  private internBatch(cells: readonly Cell[]): Int32Array {
    const count = cells.length;
    const kinds = new Uint8Array(count);
    const numbers = new Float64Array(count).fill(NaN);
    const texts = new Array<string>(count);
    const ambiguous: [number, readonly string[]][] = [];
    for (let n = 0; n < count; n++) {
      const cell = cells[n];
      kinds[n] = kindOf(cell);
      texts[n] = textOf(cell);
      if (typeof cell === 'number' || typeof cell === 'boolean') numbers[n] = Number(cell);
      else if (Array.isArray(cell) && isAmbiguous(cell)) ambiguous.push([n, cell]);
    }
    return this.engine.borrow(({ copy, reserve, text }) => {
      const out = reserve(count * 4);
      this.wasm.internAll(this.address, ...text(texts.join('\0')), count, copy(kinds), copy(numbers), out);
      const codes = this.engine.integers(out, count).slice();
      for (const [n, list] of ambiguous) {
        const code = this.wasm.addList(this.address, ...text(texts[n]!));
        this.ambiguousLists.set(code, list);
        codes[n] = code;
      }
      return codes;
    });
  }
}

const isAmbiguous = (list: readonly string[]): boolean => list.some((entry) => !entry || entry.includes(LIST_JOINER));

function kindOf(cell: Cell): number {
  if (typeof cell === 'string') return Kind.text;
  if (typeof cell === 'number') return Kind.number;
  if (typeof cell === 'boolean') return Kind.boolean;
  if (cell === undefined) return Kind.absent;
  if (cell === null) return Kind.null;
  return cell instanceof Error ? Kind.failed : Kind.list;
}

function textOf(cell: Cell): string {
  if (cell === undefined || cell === null) return '';
  if (typeof cell === 'number') return String(cell);
  if (typeof cell === 'boolean') return cell ? 'True' : 'False';
  const text = typeof cell === 'string' ? cell : cell instanceof Error ? cell.message : cell.join(LIST_JOINER);
  return text.includes('\0') ? text.replaceAll('\0', '') : text;
}
