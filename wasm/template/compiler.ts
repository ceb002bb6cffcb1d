import { Part, PartKind } from './syntax';

/** What a function's name was found to mean. Mirrored in src/engine/template-syntax.ts. */
export const enum Binding {
  Unknown,
  /** The host is asked once for each distinct set of arguments; for each album besides; for each row. */
  HostPure,
  HostByAlbum,
  HostByRow,
  Lower,
  Upper,
  Capitalize,
  Title,
  Left,
  Right,
  First,
  If,
  IfDefined,
}

/** The instructions of a stack machine whose values are vectors: one text for each row. */
export const enum Op {
  /** from, to: pushes a stretch of the source. */
  Text,
  /** mark, from, to: pushes a field, or the stretch where a row lacks it. */
  Field,
  /** count: joins the top values. */
  Join,
  /** count, binding: calls a function of the engine's. */
  Call,
  /** count, binding, mark: calls a function of the host's. */
  Host,
}

export const INSTRUCTION_SIZE = 4;

export class Compiler {
  code: i32[] = [];

  /** `bindings` holds one entry a mark. */
  constructor(private bindings: usize) {}

  sequence(parts: Part[]): void {
    for (let n = 0; n < parts.length; n++) this.part(parts[n]);
    if (parts.length == 0) this.emit(Op.Text, 0, 0, 0);
    if (parts.length > 1) this.emit(Op.Join, parts.length, 0, 0);
  }

  private part(part: Part): void {
    if (part.kind == PartKind.Field) this.emit(Op.Field, part.mark, part.from, part.to);
    else if (part.kind == PartKind.Call && this.binding(part) != Binding.Unknown) this.call(part);
    else this.emit(Op.Text, part.from, part.to, 0);
  }

  private binding(call: Part): Binding {
    return load<i32>(this.bindings + ((<usize>call.mark) << 2));
  }

  private call(call: Part): void {
    const args = call.args!;
    const binding = this.binding(call);
    for (let n = 0; n < args.length; n++) {
      this.sequence(args[n]);
      // The host turns the name that %ifdef is given into that field's text.
      if (n == 0 && binding == Binding.IfDefined) this.emit(Op.Host, 1, Binding.HostByRow, call.mark);
    }
    this.emit(binding > Binding.HostByRow ? Op.Call : Op.Host, args.length, binding, call.mark);
  }

  private emit(op: Op, a: i32, b: i32, c: i32): void {
    this.code.push(op);
    this.code.push(a);
    this.code.push(b);
    this.code.push(c);
  }
}
