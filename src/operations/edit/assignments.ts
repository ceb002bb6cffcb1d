import { msg } from '../../i18n/message.js';
import { isOnTracks, resolveAlias } from '../../library/edits.js';
import type { ModelKind } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import { isList } from '../../library/values.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import { relativeTo } from '../../util/path.js';
import { checkEdit, refuse, whyReadOnly } from './checks.js';
import { Edit, type PendingEdits } from './pending-edits.js';
import type { Target } from './types.js';

/** `field=template`, `field+=template`, `field-=template` or `field!`. */
export interface Assignment {
  field: string;
  operator: '=' | '+=' | '-=' | '!';
  template: string;
}

/** The edit that these assignments make, checked. Without `inherit`, albums change and their tracks do not. */
export function readAssignments(
  library: LibraryCore,
  target: Target,
  assignments: readonly Assignment[],
  { inherit = true } = {},
): Edit {
  const edit = new Edit(library, target, inherit);
  for (const assignment of assignments) assign(edit, assignment);
  checkEdit(library, edit.changes());
  return edit;
}

function assign(edit: Edit, assignment: Assignment): void {
  const { library, target } = edit;
  const { field: name, operator, template } = assignment;
  const field = resolveAlias(target.kind === 'album' && !edit.inherit ? 'album' : 'item', name);
  if (operator !== '!') refuse(whyReadOnly(field));
  const isPerTrack = needsTracks(edit, field, template);
  const texts = filledIn(library, isPerTrack ? edit.tracks : target, assignment);

  for (const rows of isPerTrack ? [edit.tracks] : edit.rowsWith(field)) {
    // An album's tracks take the text that was worked out for the album.
    const sources = isPerTrack || rows.kind === target.kind ? rows.ids : rows.column('album_id').map(Number);
    const textOf = (row: number): string => texts?.get(sources[row]!) ?? template;
    if (operator === '!') rows.change(field, () => null);
    else if (operator === '=') rows.change(field, (_, row) => asStored(library, field, textOf(row)));
    else changeList(library, rows, { ...assignment, field }, textOf);
  }
}

/** Rows name a file in the music folder by its path from there. */
const asStored = ({ config }: LibraryCore, field: string, text: string): string =>
  field === 'artpath' && text ? relativeTo(config.directory, text) : text;

function changeList(
  library: LibraryCore,
  rows: PendingEdits,
  { field, operator }: Assignment,
  textOf: (row: number) => string,
): void {
  if (library.typeOf(rows.kind, field)?.kind !== 'list') {
    refuse(
      msg('not-a-list', '{field} is not a list, so {operator} cannot change it. Use {field}=value.', {
        field,
        operator,
      }),
    );
  }
  rows.changeList(field, (row) => {
    const given = library.parse(rows.kind, field, textOf(row));
    const entries = isList(given) ? given : [];
    return operator === '+=' ? { add: entries } : { remove: entries };
  });
}

/** `$title` means nothing to an album, and would be stored as typed. */
function needsTracks({ library, target, inherit }: Edit, field: string, template: string): boolean {
  const mistakes = (kind: ModelKind): number => library.templates.check(kind, template).length;
  return target.kind === 'album' && inherit && isOnTracks(field) && mistakes('item') < mistakes('album');
}

/** By id. As in beets, a value is a template, in which an unknown name stays as it is: `A$AP`. */
function filledIn(
  library: LibraryCore,
  { kind, ids }: Pick<PendingEdits, 'kind' | 'ids'>,
  { field, template }: Assignment,
): Map<number, string> | undefined {
  if (!/[$%]/.test(template)) return undefined;
  const texts = library.templates.tryFormatMany(kind, ids, template).map((text, row) => {
    if (typeof text === 'string') return [ids[row]!, text] as const;
    throw new ChardError(
      msg('template-failed', '{field} could not be worked out: {reason}', { field, reason: reasonOf(text) }),
    );
  });
  return new Map(texts);
}
