import type { Engine } from '../engine/engine.js';
import type { Answer, Bytecode, Call } from '../engine/template-run.js';
import { compileTemplate, parseTemplate, type Mark } from '../engine/template-syntax.js';
import { msg, sentences, type Message } from '../i18n/message.js';
import { ChardError, type Diagnostic } from '../util/errors.js';
import { suggestion } from '../util/nearest.js';
import type { Definition, FunctionTable } from './functions.js';
import { TemplateError } from './template-error.js';

const MAX_BYTES = 64 * 1024;
const TOO_LONG = msg('template-too-long', 'A template may be at most 64 KB long.');
const TOO_DEEP = msg('template-too-deep', 'Functions may be nested at most 100 deep.');
const MAX_DIAGNOSTICS = 100;

export interface Program<Scope> extends Bytecode {
  marks: readonly Mark[];
  /** By mark. */
  definitions: readonly (Definition<Scope> | undefined)[];
}

const isTooLong = (source: string): boolean =>
  source.length * 3 > MAX_BYTES && (source.length > MAX_BYTES || new TextEncoder().encode(source).length > MAX_BYTES);

export function parseWithinLimits(engine: Engine, source: string): Mark[] {
  if (isTooLong(source)) throw new TemplateError(TOO_LONG);
  const marks = parseTemplate(engine, source);
  if (marks.some(({ kind }) => kind === 'too-deep')) throw new TemplateError(TOO_DEEP);
  return marks;
}

export function compile<Scope>(engine: Engine, source: string, functions: FunctionTable<Scope>): Program<Scope> {
  const marks = parseWithinLimits(engine, source);
  const definitions = marks.map((mark): Definition<Scope> | undefined => {
    const definition = mark.kind === 'call' ? functions.get(mark.name) : undefined;
    const mistake = definition && arityMistake(mark, definition);
    if (!mistake) return definition;
    return { ...definition, binding: 'host-pure', answer: (batch) => batch.map(() => new ChardError(mistake)) };
  });
  const bindings = definitions.map((definition) => definition?.binding ?? 'unknown');
  return { source, marks, definitions, code: compileTemplate(engine, source, bindings) };
}

export function answerCall<Scope>(
  program: Program<Scope>,
  mark: number,
  batch: readonly Call[],
  scope: Scope,
): readonly Answer[] {
  return program.definitions[mark]?.answer?.(batch, scope) ?? [];
}

function arityMistake<Scope>(call: Mark, { arity: [least, most], usage }: Definition<Scope>): Message | undefined {
  const count = call.argumentCount;
  // `%name{}` has one empty argument, which also serves for none.
  if (count >= least && (count <= most || call.to === call.nameTo + 2)) return undefined;
  const mistake =
    least === most
      ? msg('wrong-arity', '{usage} takes {least, plural, one {# argument} other {# arguments}}, not {count}.', {
          usage,
          least,
          count,
        })
      : count < least
        ? msg(
            'wrong-arity',
            '{usage} takes at least {least, plural, one {# argument} other {# arguments}}, not {count}.',
            { usage, least, count },
          )
        : msg(
            'wrong-arity',
            '{usage} takes at most {most, plural, one {# argument} other {# arguments}}, not {count}.',
            { usage, most, count },
          );
  return sentences(mistake, count > most && msg('escape-comma', 'Write $, for a comma in the text.'));
}

/** In the order of the text. */
export function diagnose<Scope>(
  engine: Engine,
  source: string,
  functions: FunctionTable<Scope>,
  fields: ReadonlySet<string>,
): Diagnostic[] {
  if (isTooLong(source)) return [{ severity: 'error', ...TOO_LONG, from: 0, to: source.length }];
  const found: Diagnostic[] = [];
  for (const mark of parseTemplate(engine, source)) {
    const diagnostic = diagnoseMark(mark, functions, fields);
    if (diagnostic && (found.length < MAX_DIAGNOSTICS || mark.kind === 'too-deep')) found.push(diagnostic);
  }
  return found.sort((a, b) => a.from - b.from);
}

function diagnoseMark<Scope>(
  mark: Mark,
  functions: FunctionTable<Scope>,
  fields: ReadonlySet<string>,
): Diagnostic | undefined {
  const { name, from, to } = mark;
  const error = (reason: Message): Diagnostic => ({ severity: 'error', ...reason, from, to });
  const warning = (reason: Message, end = to): Diagnostic => ({ severity: 'warning', ...reason, from, to: end });
  switch (mark.kind) {
    case 'too-deep':
      return error(TOO_DEEP);
    case 'unclosed-call':
      return error(unclosed(`%${name}{`));
    case 'unclosed-field':
      return error(unclosed('${'));
    case 'stray-brace':
      return warning(
        msg('stray-brace', "This brace closes nothing, so the rest is plain text. Write $'}' for a brace."),
      );
    case 'field':
      return fields.has(name)
        ? undefined
        : warning(
            sentences(
              msg('unknown-field', 'There is no field {field}.', { field: `$${name}` }),
              fieldHint(name, fields),
            ),
          );
    case 'call': {
      const definition = functions.get(name);
      if (!definition)
        return warning(
          sentences(
            msg('unknown-function', 'There is no function %{name}.', { name }),
            suggestion(name, functions.keys()),
          ),
          mark.nameTo,
        );
      const mistake = arityMistake(mark, definition);
      return mistake ? error(mistake) : undefined;
    }
  }
}

const unclosed = (opening: string): Message => msg('unclosed-brace', '{opening} has no closing brace.', { opening });

/** `$track_$title` reads as a field named `track_`. */
function fieldHint(name: string, fields: ReadonlySet<string>): Message | undefined {
  const stem = name.replace(/_+$/, '');
  if (!fields.has(stem)) return suggestion(name, fields);
  return msg('end-the-name', 'Write {text} to end the name.', { text: `\${${stem}}${name.slice(stem.length)}` });
}
