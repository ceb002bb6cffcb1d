import type { Column } from './column.js';
import type { Address, Engine, Loan } from './engine.js';
import { fold } from './fold.js';

/** As in wasm/query/match.ts. */
const MODES = { contains: 0, equals: 1, under: 2 } as const;

export interface TextTest {
  /** `under` is for paths: the text is equal, or goes on with a slash. */
  mode: keyof typeof MODES;
  text: string;
  /** Letter case and Unicode form count. */
  exact?: boolean;
}

type Places = [rows: Address, count: number, hits: Address];

interface QueryExports {
  matchText(column: Address, folded: boolean, mode: number, needle: Address, size: number, ...places: Places): void;
  matchRange(column: Address, low: number, high: number, ...places: Places): void;
  matchCodes(column: Address, verdicts: Address, ...places: Places): void;
  markedCodes(column: Address, ...placesAndOut: [...Places, out: Address]): number;
  keepRows(...placesAndNegated: [...Places, negated: boolean]): number;
  sortRows(column: Address, folded: boolean, descending: boolean, rows: Address, count: number): void;
}

/** Rows in the engine's memory, for the length of a loan. Tests mark some of them, and `keep` drops the rest. */
export class RowList {
  private readonly wasm: QueryExports;
  private readonly address: Address;
  private readonly hits: Address;
  length: number;

  constructor(
    private readonly engine: Engine,
    loan: Loan,
    rows: Int32Array,
  ) {
    this.wasm = engine.exports<QueryExports>();
    this.length = rows.length;
    this.address = loan.copy(rows);
    this.hits = loan.reserve(rows.length);
    engine.bytes(this.hits, rows.length).fill(0);
  }

  /** A copy. */
  rows(): Int32Array {
    return this.engine.integers(this.address, this.length).slice();
  }

  markText(column: Column, test: TextTest): void {
    this.matchText(column, test, this.hits);
  }

  markRange(column: Column, low: number, high: number): void {
    this.wasm.matchRange(column.address, low, high, this.address, this.length, this.hits);
  }

  /** Asks the host about each distinct value that passes `sieve`. */
  markByHost(column: Column, sieve: TextTest, passes: (text: string, code: number) => boolean): void {
    const { engine, wasm, address, length } = this;
    const codes = engine.borrow(({ reserve }) => {
      const [sifted, out] = [reserve(length), reserve(length * 4)];
      engine.bytes(sifted, length).fill(0);
      this.matchText(column, sieve, sifted);
      return engine.integers(out, wasm.markedCodes(column.address, address, length, sifted, out)).slice();
    });
    const texts = codes.length * 32 > column.entryCount ? column.texts() : undefined;
    const passed = codes.filter((code) => passes(texts?.[code] ?? column.text(code), code));
    const verdicts = new Uint8Array(column.entryCount);
    for (const code of passed) verdicts[code] = 1;
    engine.borrow(({ copy }) => wasm.matchCodes(column.address, copy(verdicts), address, length, this.hits));
  }

  /** `marks` has a byte for each row of the table. */
  markRows(marks: Uint8Array): void {
    const rows = this.engine.integers(this.address, this.length);
    const hits = this.engine.bytes(this.hits, this.length);
    for (let n = 0; n < rows.length; n++) hits[n]! |= marks[rows[n]!]!;
  }

  keep(negated: boolean): void {
    this.length = this.wasm.keepRows(this.address, this.length, this.hits, negated);
  }

  /** Stable. */
  sort(column: Column, { descending, ignoreCase }: { descending: boolean; ignoreCase: boolean }): void {
    if (ignoreCase) column.fold();
    this.wasm.sortRows(column.address, ignoreCase, descending, this.address, this.length);
  }

  private matchText(column: Column, { mode, text, exact }: TextTest, hits: Address): void {
    if (text.includes('\0')) return; // No value holds one.
    const folded = !exact && text !== '';
    if (folded) column.fold();
    this.engine.borrow((loan) => {
      const needle = loan.text(folded ? fold(text) : text);
      this.wasm.matchText(column.address, folded, MODES[mode], ...needle, this.address, this.length, hits);
    });
  }
}
