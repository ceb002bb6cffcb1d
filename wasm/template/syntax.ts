/** What the parser tells the host about a stretch of the source. Mirrored in src/engine/template-syntax.ts. */
export const enum MarkKind {
  Field,
  Call,
  UnclosedCall,
  UnclosedField,
  StrayBrace,
  TooDeep,
}

export const enum PartKind {
  Text,
  Field,
  Call,
}

/** A stretch of the source, by UTF-16 offsets. */
export class Part {
  /** A call's arguments, each a sequence of parts. */
  args: Part[][] | null = null;

  constructor(
    public kind: PartKind,
    public from: i32,
    public to: i32,
    /** For a field or a call, the number of its mark. */
    public mark: i32 = -1,
  ) {}
}

/** Six numbers a mark: its kind, its extent, its name's extent, and how many arguments it has. */
export const MARK_SIZE = 6;
export const MAX_DEPTH = 100;
