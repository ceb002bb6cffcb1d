import { runTemplate, type Answer, type Rendered } from '../engine/template-run.js';
import { NO_ROW, type Mirror } from '../library/contracts/mirror.js';
import type { LibraryContext } from '../library/context.js';
import { gone } from '../library/edits.js';
import type { ModelKind } from '../library/fields.js';
import { albumRowsOf, supplyField } from './fields.js';
import { formatValue } from './format-value.js';
import type { FunctionTable } from './functions.js';
import { libraryFunctions, type Scope } from './library-functions.js';
import { answerCall, compile, diagnose, parseWithinLimits, type Program } from './program.js';
import { TOO_MUCH_TEXT, TemplateError } from './template-error.js';
import { TMEP_ADDITIONS } from './tmep.js';
import type { FormatOptions, Templates } from '../library/contracts/templates.js';

const ROWS_PER_RUN = 131_072;
const MAX_OUTPUT = 2 ** 28;
const CACHED_PROGRAMS = 64;
/** No value holds a NUL, so where this comes out as typed the field is missing. */
const ANY_FIELD = '${\0}';
const TAKES_A_FIELD = /^ifdef/;
const TAKES_FIELDS = /^(aunique|sunique|solo)$/;

interface Compiler extends Pick<LibraryContext, 'config' | 'extensions'> {
  functions: FunctionTable<Scope>;
  programs: Map<string, Program<Scope>>;
}

export function createTemplates(context: LibraryContext, mirror: Mirror): Templates {
  const { engine } = mirror;
  let cached: Compiler | undefined;

  function compiler(): Compiler {
    const { config, extensions } = context;
    if (cached?.config === config && cached.extensions === extensions) return cached;
    return (cached = { config, extensions, functions: libraryFunctions(context), programs: new Map() });
  }

  function programOf(source: string): Program<Scope> {
    const { functions, programs } = compiler();
    const program = programs.get(source) ?? compile(engine, source, functions);
    if (programs.size > CACHED_PROGRAMS) programs.clear();
    programs.set(source, program);
    return program;
  }

  function runOnce(program: Program<Scope>, kind: ModelKind, rows: Int32Array, forPath: boolean): Rendered | undefined {
    const scope: Scope = { context, mirror, kind, rows, forPath, show };
    const needsAlbums = program.definitions.some((definition) => definition?.binding === 'host-by-album');
    return runTemplate(engine, program, rows.length, {
      albums: needsAlbums ? albumRowsOf(scope) : undefined,
      field: (mark, sink) => supplyField(scope, program.marks[mark]!.name, sink),
      call: (mark, batch) => answerCall(program, mark, batch, scope),
    });
  }

  /** All rows in one run if they fit, and else in as few as will do. */
  function run(program: Program<Scope>, kind: ModelKind, rows: Int32Array, forPath: boolean): Rendered {
    const all: Rendered = { texts: [], failures: new Map() };
    let [size, output] = [Math.min(rows.length, ROWS_PER_RUN), 0];
    while (all.texts.length < rows.length) {
      const done = all.texts.length;
      const part = runOnce(program, kind, rows.subarray(done, done + size), forPath);
      if (part?.texts.length === rows.length) return part;
      if (part) {
        for (const [place, reason] of part.failures) all.failures.set(done + place, reason);
        for (const text of part.texts) output += text.length;
        all.texts = all.texts.concat(part.texts);
      } else size >>= 1;
      if (!size || output > MAX_OUTPUT) throw new TemplateError(TOO_MUCH_TEXT);
    }
    return all;
  }

  function show(kind: ModelKind, field: string, rows: readonly number[], forPath: boolean): Answer[] {
    const program = programOf(ANY_FIELD);
    const marks = program.marks.map((mark) => ({ ...mark, name: field }));
    const answers = withErrors(run({ ...program, marks }, kind, Int32Array.from(rows), forPath));
    return answers.map((answer) => (answer === ANY_FIELD ? undefined : answer));
  }

  function render(kind: ModelKind, ids: ArrayLike<number>, template: string, options?: FormatOptions): Rendered {
    const program = programOf(template);
    const rows = mirror.rowsOf(kind, ids);
    const missing = rows.indexOf(NO_ROW);
    if (missing >= 0) throw gone(kind, ids[missing]!);
    return run(program, kind, rows, options?.forPath ?? false);
  }

  return {
    format: (kind, id, template, options) => render(kind, [id], template, options).texts[0]!,
    formatMany: (...request) => render(...request).texts,
    tryFormatMany: (...request) => withErrors(render(...request)),
    formatValue: (kind, field, value) =>
      formatValue(context.typeOf(kind, field) ?? context.typeOf('album', field), value, context.config),
    check(kind, template) {
      // A track shows its album's fields too.
      const fields = new Set([...context.fieldNames(kind), ...context.fieldNames('album')]);
      return diagnose(engine, template, compiler().functions, fields);
    },
    splitPath(template) {
      const marks = parseWithinLimits(engine, template);
      const isWellFormed = marks.every(({ kind }) => kind === 'field' || kind === 'call');
      let slash = isWellFormed ? template.lastIndexOf('/') : -1;
      for (const { from, to } of marks.reverse())
        if (from < slash && slash < to) slash = template.lastIndexOf('/', from);
      return [template.slice(0, slash + 1), template.slice(slash + 1)];
    },
    fieldsUsed(template) {
      const names = parseWithinLimits(engine, template).flatMap(({ kind, name, nameTo, to }) => {
        if (kind !== 'call') return kind === 'field' ? [name] : [];
        const fieldLists = TAKES_A_FIELD.test(name) ? 1 : TAKES_FIELDS.test(name) ? 2 : 0;
        const lists = template.slice(nameTo + 1, to - 1).split(',', fieldLists);
        return lists.flatMap((list) => (/[$%]/.test(list) ? [] : (list.match(/\S+/g) ?? [])));
      });
      return [...new Set(names)];
    },
    tmepFunctions: TMEP_ADDITIONS,
    functions: () =>
      [...compiler().functions]
        .map(([name, { usage, summary, arity }]) => ({ name, usage, summary, arity }))
        .sort((a, b) => (a.name < b.name ? -1 : 1)),
  };
}

function withErrors({ texts, failures }: Rendered): (string | Error)[] {
  const answers: (string | Error)[] = texts;
  for (const [place, reason] of failures) answers[place] = new TemplateError(reason);
  return answers;
}
