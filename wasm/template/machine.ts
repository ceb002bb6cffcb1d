import { Vector, zeros } from '../text/vector';
import { Binding, INSTRUCTION_SIZE, Op } from './compiler';
import { callFunction, firstFailure } from './functions';
import { Groups, entry } from './groups';
import { ABSENT, EMPTY, Pool } from './pool';

/** Why the machine stopped. Mirrored in src/engine/template-run.ts. */
export const enum Pause {
  Done,
  NeedsField,
  NeedsCall,
  /** These rows need more memory than a run may have: the host tries fewer. */
  Full,
}

const MAX_STACK_ENTRIES = 1 << 24;

/**
 * Runs bytecode over all rows at once, an instruction at a time. It never calls the host: it stops with a request, and
 * goes on when the answers are in. So a plugin's function may itself format, and its exceptions never cross this stack.
 */
export class Machine {
  pool: Pool = new Pool();
  code: Vector<i32> = new Vector<i32>();
  /** Each row's album, filled in by the host when a function needs it. */
  albums: Vector<i32>;
  /** A mark; for a call also the number of arguments and then, for each batch entry, a row and the arguments. */
  request: Vector<i32> = new Vector<i32>();
  /** The host's handles: one a row for a field, one a batch entry for a call. */
  answers: Vector<i32> = new Vector<i32>();
  private stack: Vector<i32>[] = [];
  private next: i32 = 0;
  private waiting: Pause = Pause.Done;
  private groups: Groups | null = null;
  /** For each group of a waiting call: the failed argument that stands for its answer, or EMPTY. */
  private results: Vector<i32> = new Vector<i32>();
  private args: Vector<i32> = new Vector<i32>();

  /** The host adds the source as the first text. */
  constructor(public rows: i32) {
    this.albums = zeros<i32>(rows);
  }

  run(): Pause {
    if (this.waiting == Pause.NeedsField) this.takeField();
    if (this.waiting == Pause.NeedsCall) this.takeCall();
    this.waiting = Pause.Done;
    while (!this.pool.full && <i64>this.stack.length * this.rows < MAX_STACK_ENTRIES) {
      if (this.next == this.code.length) return this.finish();
      this.next += INSTRUCTION_SIZE;
      switch (this.operand(0)) {
        case Op.Text:
          this.pushText();
          break;
        case Op.Field:
          return (this.waiting = this.askField());
        case Op.Host:
          return (this.waiting = this.askCall());
        default:
          this.compute();
      }
    }
    return Pause.Full;
  }

  free(): void {
    while (this.stack.length) this.stack.pop().free();
    const groups = this.groups;
    if (groups) groups.free();
    this.pool.free();
    this.code.free();
    this.albums.free();
    this.request.free();
    this.answers.free();
    this.results.free();
    this.args.free();
  }

  /** Of the instruction that is being carried out. */
  private operand(index: i32): i32 {
    return this.code.get(this.next - INSTRUCTION_SIZE + index);
  }

  private pushText(): void {
    const vector = zeros<i32>(1);
    vector.set(0, this.pool.span(this.operand(1), this.operand(2), 0));
    this.stack.push(vector);
  }

  private popOperands(): Vector<i32>[] {
    const count = this.operand(1);
    this.args.resize(count);
    return this.stack.splice(this.stack.length - count, count);
  }

  private loadArgs(vectors: Vector<i32>[], row: i32): Vector<i32> {
    const args = this.args;
    for (let n = 0; n < args.length; n++) args.set(n, entry(unchecked(vectors[n]), row));
    return args;
  }

  private compute(): void {
    const vectors = this.popOperands();
    const groups = new Groups(vectors);
    const joins = this.operand(0) == Op.Join;
    const results = this.results;
    results.resize(groups.firstRows.length);
    for (let group = 0; group < results.length && !this.pool.full; group++) {
      const args = this.loadArgs(vectors, groups.firstRows.get(group));
      results.set(group, joins ? this.pool.join(args) : callFunction(this.operand(2), args, this.pool));
    }
    this.stack.push(groups.spread(results));
    while (vectors.length) vectors.pop().free();
  }

  private askField(): Pause {
    this.request.resize(0);
    this.request.push(this.operand(1));
    this.answers.resize(this.rows);
    memory.fill(this.answers.data, 0xff, (<usize>this.rows) << 2);
    return Pause.NeedsField;
  }

  private takeField(): void {
    const asTyped = this.pool.span(this.operand(2), this.operand(3), 0);
    const vector = zeros<i32>(this.rows);
    for (let row = 0; row < this.rows; row++) {
      const text = this.answers.get(row);
      vector.set(row, text == ABSENT ? asTyped : text);
    }
    this.stack.push(vector);
  }

  private askCall(): Pause {
    const vectors = this.popOperands();
    const keys = vectors.slice();
    const rowNumbers = zeros<i32>(this.operand(2) == Binding.HostByRow ? this.rows : 0);
    for (let row = 0; row < rowNumbers.length; row++) rowNumbers.set(row, row);
    keys.push(this.operand(2) == Binding.HostByAlbum ? this.albums : rowNumbers);
    const groups = new Groups(keys);
    const request = this.request;
    request.resize(0);
    request.push(this.operand(3));
    request.push(vectors.length);
    this.results.resize(groups.firstRows.length);
    this.answers.resize(0);
    for (let group = 0; group < this.results.length; group++) {
      const args = this.loadArgs(vectors, groups.firstRows.get(group));
      this.results.set(group, firstFailure(args, this.pool));
      if (this.results.get(group) != EMPTY) continue;
      request.push(groups.firstRows.get(group));
      for (let n = 0; n < args.length; n++) request.push(args.get(n));
      this.answers.push(EMPTY);
    }
    this.groups = groups;
    rowNumbers.free();
    while (vectors.length) vectors.pop().free();
    return Pause.NeedsCall;
  }

  private takeCall(): void {
    const results = this.results;
    for (let group = 0, answer = 0; group < results.length; group++) {
      if (results.get(group) == EMPTY) results.set(group, this.answers.get(answer++));
    }
    this.stack.push(this.groups!.spread(results));
    this.groups = null;
  }

  /** Leaves each row's text in `answers`. */
  private finish(): Pause {
    const result = this.stack[0];
    this.answers.resize(this.rows);
    for (let row = 0; row < this.rows; row++) this.answers.set(row, entry(result, row));
    return Pause.Done;
  }
}
