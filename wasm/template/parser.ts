import { MARK_SIZE, MAX_DEPTH, MarkKind, Part, PartKind } from './syntax';

const DOLLAR = 0x24;
const PERCENT = 0x25;
const COMMA = 0x2c;
const OPEN = 0x7b;
const CLOSE = 0x7d;
const END = -1;

function isNameUnit(unit: i32): bool {
  return <u32>((unit | 0x20) - 0x61) < 26 || <u32>(unit - 0x30) < 10 || unit == 0x5f;
}

function isEscapable(unit: i32): bool {
  return unit == DOLLAR || unit == PERCENT || unit == CLOSE || unit == COMMA;
}

function addText(parts: Part[], from: i32, to: i32): void {
  const last = parts.length ? parts[parts.length - 1] : null;
  if (last && last.kind == PartKind.Text && last.to == from) last.to = to;
  else parts.push(new Part(PartKind.Text, from, to));
}

/**
 * Every text is a template: what is malformed stands for itself, and is marked. The host writes each letter and digit
 * beyond ASCII as `a`, so that no Unicode tables are needed here.
 */
export class Parser {
  marks: i32[] = [];
  private at: i32 = 0;
  private tooDeep: bool = false;

  constructor(private source: string) {}

  parse(): Part[] {
    const parts = this.sequence(0);
    // As in beets, a brace that closes nothing ends the parsing, and the rest is text.
    if (this.at < this.source.length) {
      if (this.at + 1 < this.source.length) this.mark(MarkKind.StrayBrace, this.at, this.at + 1, this.at, this.at, 0);
      addText(parts, this.at, this.source.length);
    }
    return parts;
  }

  private peek(ahead: i32 = 0): i32 {
    return this.at + ahead < this.source.length ? this.source.charCodeAt(this.at + ahead) : END;
  }

  private mark(kind: MarkKind, from: i32, to: i32, nameFrom: i32, nameTo: i32, count: i32): i32 {
    const marks = this.marks;
    marks.push(kind);
    marks.push(from);
    marks.push(to);
    marks.push(nameFrom);
    marks.push(nameTo);
    marks.push(count);
    return marks.length / MARK_SIZE - 1;
  }

  private sequence(depth: i32): Part[] {
    const parts: Part[] = [];
    while (true) {
      const unit = this.peek();
      if (unit == END || unit == CLOSE || (unit == COMMA && depth > 0)) break;
      if (unit == DOLLAR && isEscapable(this.peek(1))) {
        addText(parts, this.at + 1, this.at + 2);
        this.at += 2;
      } else if (unit == DOLLAR) this.field(parts);
      else if (unit == PERCENT) this.call(parts, depth);
      else addText(parts, this.at, ++this.at);
    }
    return parts;
  }

  private skipName(): void {
    while (isNameUnit(this.peek())) this.at++;
  }

  private field(parts: Part[]): void {
    const from = this.at++;
    const braced = this.peek() == OPEN;
    const nameFrom = braced ? ++this.at : this.at;
    if (!braced) this.skipName();
    const nameTo = braced ? this.source.indexOf('}', nameFrom) : this.at;
    if (nameTo <= nameFrom) {
      if (nameTo < 0) this.mark(MarkKind.UnclosedField, from, this.at, nameFrom, nameFrom, 0);
      addText(parts, from, this.at);
      return;
    }
    if (braced) this.at = nameTo + 1;
    parts.push(new Part(PartKind.Field, from, this.at, this.mark(MarkKind.Field, from, this.at, nameFrom, nameTo, 0)));
  }

  private call(parts: Part[], depth: i32): void {
    const from = this.at++;
    this.skipName();
    const nameTo = this.at;
    if (nameTo == from + 1 || this.peek() != OPEN) {
      addText(parts, from, nameTo);
      return;
    }
    if (depth == MAX_DEPTH) {
      this.mark(MarkKind.TooDeep, from, nameTo + 1, from + 1, nameTo, 0);
      this.tooDeep = true;
      this.at = this.source.length;
      return;
    }
    const args: Part[][] = [];
    do {
      this.at++;
      args.push(this.sequence(depth + 1));
    } while (this.peek() == COMMA);
    if (this.peek() == END) {
      if (!this.tooDeep) this.mark(MarkKind.UnclosedCall, from, nameTo + 1, from + 1, nameTo, 0);
      addText(parts, from, this.at);
      return;
    }
    this.at++;
    const mark = this.mark(MarkKind.Call, from, this.at, from + 1, nameTo, args.length);
    const call = new Part(PartKind.Call, from, this.at, mark);
    call.args = args;
    parts.push(call);
  }
}
