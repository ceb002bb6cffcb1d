import { loadEngine, type Engine } from '../engine/engine.js';
import { runTemplate, type Answer, type Call } from '../engine/template-run.js';
import { msg, plainPhrase } from '../i18n/message.js';
import type { FieldValue } from '../library/fields.js';
import { ChardError, expectArgument } from '../util/errors.js';
import { asciifyPath } from './asciify.js';
import { plainText } from './format-value.js';
import {
  ASCIIFY,
  AUNIQUE,
  ENGINE_FUNCTIONS,
  IFDEF,
  SUNIQUE,
  TIME,
  described,
  pure,
  type Definition,
  type FunctionTable,
} from './functions.js';
import { answerCall, compile } from './program.js';
import { TOO_MUCH_TEXT, TemplateError } from './template-error.js';
import { reformatTime } from './time.js';
import { TMEP_EMPTINESS_TESTS, TMEP_TEXT_FUNCTIONS, asciifyGerman, titleCaseLetters } from './tmep.js';
import type { Dialect, FunctionInfo } from '../library/contracts/templates.js';

type Texts = ReadonlyMap<string, string>;
type Entry = readonly [string, Definition<Texts>];

/** A function that chooses a branch by a field's name. */
function chooser(info: FunctionInfo, test: (field: string, texts: Texts) => boolean): Entry {
  const answer = (batch: readonly Call[], texts: Texts): Answer[] =>
    batch.map(({ args }) => args[test(args[0]!, texts) ? 1 : 2] ?? '');
  return [info.name, { ...info, binding: 'host-pure', answer }];
}

const lookUp = (batch: readonly Call[], texts: Texts): Answer[] => batch.map(({ args }) => texts.get(args[0]!));

const DIALECTS: Readonly<Record<Dialect, FunctionTable<Texts>>> = {
  beets: new Map<string, Definition<Texts>>([
    ...ENGINE_FUNCTIONS,
    pure(ASCIIFY, (text) => asciifyPath(text, '_')),
    pure(TIME, (date, format) => reformatTime(date, '%Y-%m-%d %H:%M:%S', format)),
    [IFDEF.name, { ...IFDEF, binding: 'ifdef', answer: lookUp }],
    // With no library there is nothing to tell apart.
    pure(AUNIQUE, () => ''),
    pure(SUNIQUE, () => ''),
  ]),
  tmep: new Map<string, Definition<Texts>>([
    ...[...ENGINE_FUNCTIONS].filter(([name]) => name !== 'capitalize'),
    ...TMEP_TEXT_FUNCTIONS.map((definition) => pure(definition, definition.call)),
    pure(ASCIIFY, asciifyGerman),
    pure(described('%title{text}', plainPhrase('Each run of letters capitalised.')), titleCaseLetters),
    pure(described('%time{date,format,current}', plainPhrase('A date in another format.')), (date, format, current) =>
      reformatTime(date, current, format),
    ),
    chooser(IFDEF, (field, texts) => texts.has(field)),
    // When it has no values at all, tmep takes every field to be filled.
    ...TMEP_EMPTINESS_TESTS.map((info) =>
      chooser(info, (field, texts) => (texts.size > 0 && !texts.get(field)?.trim()) === info.whenEmpty),
    ),
  ]),
};

let sharedEngine: Engine | undefined;

/** Fills in a template with no library. The values have no types, so a number is shown as it is given. */
export async function renderTemplate(
  template: string,
  values: Readonly<Record<string, FieldValue | undefined>> = {},
  { dialect = 'beets' }: { dialect?: Dialect } = {},
): Promise<string> {
  expectArgument(typeof template === 'string', 'A template', 'text');
  if (!Object.hasOwn(DIALECTS, dialect))
    throw new ChardError(msg('unknown-dialect', 'There is no dialect "{dialect}": use beets or tmep.', { dialect }));
  const engine = (sharedEngine ??= await loadEngine());
  const texts: Texts = new Map(
    Object.entries(values).flatMap(([field, value]) => (value === undefined ? [] : [[field, plainText(value)]])),
  );
  const program = compile(engine, template, DIALECTS[dialect]);
  const rendered = runTemplate(engine, program, 1, {
    field: (mark, sink) => sink.put(0, texts.get(program.marks[mark]!.name)),
    call: (mark, batch) => answerCall(program, mark, batch, texts),
  });
  if (!rendered) throw new TemplateError(TOO_MUCH_TEXT);
  return rendered.texts[0]!;
}
