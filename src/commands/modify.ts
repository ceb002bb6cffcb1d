import type { FieldValue, Values } from '../library/fields.js';
import type { RowChange } from '../library/types.js';
import { resolveAlias } from '../library/edits.js';
import { isList } from '../library/values.js';
import { ChardError } from '../util/errors.js';
import { fieldChanges } from './shared/differences.js';
import { ALBUM, FORMAT, MOVE_OR_NOT, shouldMove } from './shared/options.js';
import { confirmSome, describe, queryOf, selectSome, type Selection } from './shared/selection.js';
import type { Command, CommandCall } from './types.js';

interface Assignment {
  field: string;
  operator: '=' | '+=' | '-=' | '!';
  template: string;
}

/** One track's or album's edit, with the lines that show it. */
interface Edit {
  changes: RowChange[];
  lines: string[];
}

export const modifyCommand: Command = {
  name: 'modify',
  aliases: ['mod'],
  help: 'change fields: field=value sets one, and field! removes one',
  usage: '[QUERY] [FIELD=VALUE...] [FIELD!...]',
  options: [
    ALBUM,
    ...MOVE_OR_NOT,
    { name: 'write', short: 'w', help: "write the changes to the files' tags" },
    { name: 'nowrite', short: 'W', negates: 'write', help: 'change the library alone' },
    { name: 'yes', short: 'y', help: 'do not ask first' },
    { name: 'noinherit', short: 'I', help: 'with -a, leave the tracks as they are' },
    FORMAT,
  ],
  async run(call) {
    const { session, console, options, args } = call;
    const assignments = args.flatMap((word) => assignmentIn(word) ?? []);
    if (assignments.length === 0) throw new ChardError('no modifications specified: give field=value or field!');
    const queryWords = args.filter((word) => !assignmentIn(word));
    const selection = selectSome(call, await queryOf(call, queryWords));
    let edits = editsFor(call, selection, assignments);

    const show = ({ lines }: Edit): void => console.print(lines.join('\n'));
    console.print(`Modifying ${selection.ids.length} ${selection.kind}s.`);
    if (edits.length === 0) return console.print('No changes to make.');
    edits.forEach(show);

    const [write, move] = [options.flag('write') ?? session.config.import.write, shouldMove(call)];
    const question = `Really modify${write && move ? ', move' : move ? ' and move' : ''}${write ? ' and write tags' : ''}?`;
    if (!options.flag('yes')) edits = await confirmSome(call, edits, { all: question, each: question }, show);
    const changes = edits.flatMap((edit) => edit.changes);
    if (changes.length > 0) await call.apply(await session.changes.planEdit(changes, { write, move }));
  },
};

/** A colon before the sign makes the word a query, as in `title:=Yes`; so does a sign at its start, as in `=Yes`. */
function assignmentIn(word: string): Assignment | undefined {
  const [, field, operator, template = ''] = /^(?![-^]=)([^:=]+?)(?:([+-]?=)(.*)|!)$/s.exec(word) ?? [];
  return field ? { field, operator: (operator ?? '!') as Assignment['operator'], template } : undefined;
}

function editsFor(call: CommandCall, selection: Selection, assignments: readonly Assignment[]): Edit[] {
  const { library } = call.session;
  const { kind, ids } = selection;
  const titles = describe(call, selection, call.options.value('format'));
  const inherit = kind === 'album' && !call.options.flag('noinherit');
  const wishes = valuesFor(call, selection, assignments);
  return ids.flatMap((id, row) => {
    const values = wishes[row]!;
    const changes = inherit ? library.editingAlbum(id, values) : [library.editing(kind, id, values) ?? []].flat();
    // Where an album has the value already, its tracks' changes are all that there is to show.
    const own = changes.filter((change) => change.kind === kind);
    const fields = new Set(own.flatMap(({ after }) => Object.keys(after ?? {})));
    const lines = changes.flatMap((change) => {
      const after = Object.entries(change.after ?? {}).filter(([field]) => own.includes(change) || !fields.has(field));
      return fieldChanges(call, change.kind, change.before ?? {}, Object.fromEntries(after));
    });
    return changes.length > 0 ? { changes, lines: [titles[row]!, ...new Set(lines)] } : [];
  });
}

/** Each row's new values. As in beets, a value is a template. */
function valuesFor(
  { session: { library } }: CommandCall,
  { kind, ids }: Selection,
  assignments: readonly Assignment[],
): Values[] {
  const rows = ids.map(() => new Map<string, FieldValue>());
  for (const { field: typed, operator, template } of assignments) {
    const field = resolveAlias(kind, typed);
    const isListEdit = operator === '+=' || operator === '-=';
    if (isListEdit && library.typeOf(kind, field)?.kind !== 'list') {
      throw new ChardError(`${typed} is not a list, so ${operator} cannot change it. Use ${typed}=value.`);
    }
    const texts = /[$%]/.test(template) ? library.templates.tryFormatMany(kind, ids, template) : [];
    const held = isListEdit ? library.column(kind, field, ids, { stored: true }) : [];
    rows.forEach((values, row) => {
      const text = texts[row] ?? template;
      if (text instanceof Error) throw new ChardError(`${typed} could not be worked out: ${text.message}`);
      if (!isListEdit) return void values.set(field, operator === '!' ? null : text);
      const listOf = (value: FieldValue | undefined): readonly string[] =>
        isList(value) ? value : (library.parse(kind, field, String(value ?? '')) as string[]);
      const [present, given] = [listOf(values.has(field) ? values.get(field) : held[row]), listOf(text)];
      values.set(
        field,
        operator === '+=' ? [...new Set([...present, ...given])] : present.filter((entry) => !given.includes(entry)),
      );
    });
  }
  return rows.map((values) => Object.fromEntries(values));
}
