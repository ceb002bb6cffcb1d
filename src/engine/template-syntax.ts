import type { Address, Engine } from './engine.js';

// These two tables follow the enums of wasm/template/syntax.ts and compiler.ts.
const MARK_KINDS = ['field', 'call', 'unclosed-call', 'unclosed-field', 'stray-brace', 'too-deep'] as const;
const BINDINGS = [
  'unknown',
  'host-pure',
  'host-by-album',
  'host-by-row',
  'lower',
  'upper',
  'capitalize',
  'title',
  'left',
  'right',
  'first',
  'if',
  'ifdef',
] as const;
const MARK_SIZE = 6;

/** What a function's name means: nothing, a function of the host's and how often to ask it, or one of the engine's. */
export type Binding = (typeof BINDINGS)[number];

/** A field, a call or a mistake in a template. */
export interface Mark {
  kind: (typeof MARK_KINDS)[number];
  from: number;
  to: number;
  name: string;
  nameTo: number;
  argumentCount: number;
}

interface SyntaxExports {
  templateParse(source: Address, size: number): Address;
  templateCompile(source: Address, size: number, bindings: Address): Address;
  templateListData(list: Address): Address;
  templateListLength(list: Address): number;
}

/** A view of one of the engine's lists of integers. */
export function listAt(engine: Engine, list: Address): Int32Array {
  const wasm = engine.exports<SyntaxExports>();
  return engine.integers(wasm.templateListData(list), wasm.templateListLength(list));
}

/** The parser is shown each letter or digit beyond ASCII as `a`. */
function unitsToParse(source: string): Uint16Array {
  const shape = source.replace(/(?!\p{ASCII})[\p{L}\p{N}]/gu, (letter) => 'a'.repeat(letter.length));
  return Uint16Array.from({ length: shape.length }, (_, at) => shape.charCodeAt(at));
}

/** A call's mark follows those of its arguments. */
export function parseTemplate(engine: Engine, source: string): Mark[] {
  const units = unitsToParse(source);
  const list = engine.borrow(({ copy }) =>
    engine.exports<SyntaxExports>().templateParse(copy(units), units.byteLength),
  );
  const numbers = listAt(engine, list);
  return Array.from({ length: numbers.length / MARK_SIZE }, (_, mark) => {
    const [kind = 0, from = 0, to = 0, nameFrom = 0, nameTo = 0, argumentCount = 0] = numbers.subarray(
      mark * MARK_SIZE,
    );
    return { kind: MARK_KINDS[kind]!, from, to, name: source.slice(nameFrom, nameTo), nameTo, argumentCount };
  });
}

/** The bytecode, given a binding for each mark. It refers to the source by offsets, and holds nothing in the engine. */
export function compileTemplate(engine: Engine, source: string, bindings: readonly Binding[]): Int32Array {
  const units = unitsToParse(source);
  const numbered = Int32Array.from(bindings, (binding) => BINDINGS.indexOf(binding));
  const wasm = engine.exports<SyntaxExports>();
  const list = engine.borrow(({ copy }) => wasm.templateCompile(copy(units), units.byteLength, copy(numbered)));
  return listAt(engine, list).slice();
}
