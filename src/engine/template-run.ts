import { msg, type Message } from '../i18n/message.js';
import { ChardError, reasonOf } from '../util/errors.js';
import type { Cell, Column } from './column.js';
import type { Address, Engine } from './engine.js';
import { listAt } from './template-syntax.js';

/** As in wasm/template/machine.ts and pool.ts. */
const Pause = { done: 0, needsField: 1, needsCall: 2, full: 3 } as const;
const ABSENT = -1;
const EMPTY = 0;

interface RunExports {
  memory: WebAssembly.Memory;
  templateStart(code: Address, codeLength: number, rows: number): Address;
  templateRun(machine: Address): number;
  templateEnd(machine: Address): void;
  templateRequest(machine: Address): Address;
  templateAnswers(machine: Address): Address;
  templateAlbums(machine: Address): Address;
  templateTable(machine: Address): Address;
  templateUnits(machine: Address): Address;
  templateReserve(machine: Address, length: number, reason: number): number;
  templateGather(machine: Address, column: Address, places: Address, rows: Address, count: number, path: number): void;
}

/** A text, a failure, or nothing for a field that is not there. */
export type Answer = string | Error | undefined;

/** One entry of a batch. A *place* counts the rows of a run from 0. */
export interface Call {
  place: number;
  args: readonly string[];
}

/** Where the host puts a field's texts. A place that is left alone shows the field as it was typed. */
export interface FieldSink {
  /** Plain text is copied inside the engine. `show` formats the rest, once for each distinct value. */
  gather(column: Column, places: Int32Array, rows: Int32Array, forPath: boolean, show: (cell: Cell) => Answer): void;
  put(place: number, answer: Answer): void;
  /** The places that now hold an empty text. */
  emptyPlaces(): Int32Array;
}

export interface RunHost {
  /** A number for each place that is the same within an album. */
  albums?: Int32Array;
  field(mark: number, sink: FieldSink): void;
  call(mark: number, batch: readonly Call[]): readonly Answer[];
}

export interface Rendered {
  texts: string[];
  /** The reason, by place, where a function or a field failed. */
  failures: Map<number, Message>;
}

export interface Bytecode {
  source: string;
  code: Int32Array;
}

/** Gives nothing when so many rows need more memory than one run may have. */
export function runTemplate(engine: Engine, program: Bytecode, rows: number, host: RunHost): Rendered | undefined {
  const wasm = engine.exports<RunExports>();
  const machine = engine.borrow(({ copy }) => wasm.templateStart(copy(program.code), program.code.length, rows));
  try {
    return new Run(engine, wasm, machine).toEnd(program.source, host);
  } finally {
    wasm.templateEnd(machine);
  }
}

const decoder = new TextDecoder('utf-16le', { ignoreBOM: true });

/** Node's TextDecoder is slow with UTF-16, which its Buffer merely copies. */
const decode = (bytes: Uint8Array): string =>
  typeof Buffer === 'undefined'
    ? decoder.decode(bytes)
    : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('utf16le');

class Run implements FieldSink {
  /** The engine carries a failure as its English text. This finds the message again. */
  private readonly reasons = new Map<string, Message>();
  constructor(
    private readonly engine: Engine,
    private readonly wasm: RunExports,
    private readonly machine: Address,
  ) {}

  toEnd(source: string, host: RunHost): Rendered | undefined {
    this.addText(source);
    if (host.albums) listAt(this.engine, this.wasm.templateAlbums(this.machine)).set(host.albums);
    for (;;) {
      const pause = this.wasm.templateRun(this.machine);
      if (pause === Pause.done) return this.result();
      if (pause === Pause.full) return undefined;
      if (pause === Pause.needsField) host.field(this.request()[0]!, this);
      else this.answerCall(host);
    }
  }

  gather(column: Column, places: Int32Array, rows: Int32Array, forPath: boolean, show: (cell: Cell) => Answer): void {
    this.engine.borrow(({ copy }) =>
      this.wasm.templateGather(this.machine, column.address, copy(places), copy(rows), places.length, Number(forPath)),
    );
    const request = this.request();
    const shown = this.addAll(Array.from({ length: request.length / 2 }, (_, n) => show(column.cell(request[n * 2]!))));
    const table = this.table();
    shown.forEach((text, n) => table.copyWithin(request[n * 2 + 1]! * 3, text * 3, text * 3 + 3));
  }

  put(place: number, answer: Answer): void {
    const [text] = this.addAll([answer]);
    this.answers()[place] = text!;
  }

  emptyPlaces(): Int32Array {
    const [answers, table] = [this.answers(), this.table()];
    const places: number[] = [];
    for (let place = 0; place < answers.length; place++) {
      const text = answers[place]!;
      if (text !== ABSENT && table[text * 3] === table[text * 3 + 1]) places.push(place);
    }
    return Int32Array.from(places);
  }

  private request(): Int32Array {
    return listAt(this.engine, this.wasm.templateRequest(this.machine)).slice();
  }

  private answers(): Int32Array {
    return listAt(this.engine, this.wasm.templateAnswers(this.machine));
  }

  private table(): Int32Array {
    return listAt(this.engine, this.wasm.templateTable(this.machine));
  }

  private answerCall(host: RunHost): void {
    const request = this.request();
    const width = request[1]! + 1;
    const entries = request.subarray(2);
    const [count, handles] = [entries.length / width, entries.slice()];
    for (let n = 0; n < count; n++) handles[n * width] = EMPTY;
    const texts = this.readAll(handles);
    const batch: Call[] = [];
    for (let at = 0; at < entries.length; at += width) {
      batch.push({ place: entries[at]!, args: texts.slice(at + 1, at + width) });
    }
    const answers = this.addAll(host.call(request[0]!, batch));
    this.answers().set(answers);
  }

  private result(): Rendered {
    const [answers, table] = [this.answers(), this.table()];
    const failed: number[] = [];
    for (let place = 0; place < answers.length; place++) if (table[answers[place]! * 3 + 2]) failed.push(place);
    const reasons = this.readAll(Int32Array.from(failed, (place) => table[answers[place]! * 3 + 2]!));
    return {
      texts: this.readAll(answers),
      failures: new Map(failed.map((place, n) => [place, this.reasonFor(reasons[n]!)])),
    };
  }

  /** The engine's own failures are Python's words, which stay as they are. */
  private reasonFor(text: string): Message {
    const reason = this.reasons.get(text) ?? msg('function-failed', '{text}', { text });
    this.reasons.set(text, reason);
    return reason;
  }

  /** Decodes once the stretch that holds them all, which is far quicker than decoding each. */
  private readAll(handles: Int32Array): string[] {
    const table = this.table();
    let [first, last] = [2 ** 30, 0];
    for (let n = 0; n < handles.length; n++) {
      const text = handles[n]!;
      if (table[text * 3] === table[text * 3 + 1]) continue;
      first = Math.min(first, table[text * 3]!);
      last = Math.max(last, table[text * 3 + 1]!);
    }
    const units = this.wasm.templateUnits(this.machine);
    const all = first < last ? decode(this.engine.bytes(units + first * 2, (last - first) * 2)) : '';
    const texts = new Array<string>(handles.length);
    for (let n = 0; n < handles.length; n++) {
      const at = handles[n]! * 3;
      texts[n] =
        n > 0 && handles[n] === handles[n - 1] ? texts[n - 1]! : all.slice(table[at]! - first, table[at + 1]! - first);
    }
    return texts;
  }

  /** Equal texts get one handle, so that what is computed from them is computed once. */
  private addAll(answers: readonly Answer[]): Int32Array {
    const known = new Map<string, number>();
    const handles = new Int32Array(answers.length);
    answers.forEach((answer, n) => {
      if (answer === undefined) handles[n] = ABSENT;
      else if (answer instanceof Error) handles[n] = this.addFailure(answer);
      else if (answer) known.set(answer, (handles[n] = known.get(answer) ?? this.addText(answer)));
    });
    return handles;
  }

  private addFailure(error: Error): number {
    if (error instanceof ChardError && !this.reasons.has(error.message))
      this.reasons.set(error.message, reasonOf(error));
    return this.addText(`<${error.message}>`, this.addText(error.message));
  }

  private addText(text: string, reason = 0): number {
    const handle = this.wasm.templateReserve(this.machine, text.length, reason);
    if (handle === EMPTY) return handle;
    const address = (this.wasm.templateUnits(this.machine) >>> 0) + this.table()[handle * 3]! * 2;
    const units = new Uint16Array(this.wasm.memory.buffer, address, text.length);
    for (let at = 0; at < text.length; at++) units[at] = text.charCodeAt(at);
    return handle;
  }
}
