import { resolveAlias } from '../../library/edits.js';
import { FIXED_FIELDS, type FieldValue, type ModelKind } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import { isList, sameValue } from '../../library/values.js';
import { ChardError, messageOf } from '../../util/errors.js';
import { compileRegex, escapeRegex } from '../../regex/regex.js';
import { isOnAlbums, tracksOf, typedForm, whyNotEditable } from './form.js';
import type { Draft, EditPreview, FieldEdit, ToolEdit } from './types.js';

/** The largest value that means anything, and that every format's tag can hold. */
const LARGEST: Readonly<Record<string, number>> = {
  ...Object.fromEntries(['track', 'tracktotal', 'disc', 'disctotal', 'bpm'].map((field) => [field, 65535])),
  ...{ year: 9999, month: 12, day: 31, original_year: 9999, original_month: 12, original_day: 31 },
};

/** The new values of some rows of one kind. A value that a row already has is left out. */
export class Wishes {
  readonly byId = new Map<number, Record<string, FieldValue>>();

  constructor(
    private readonly library: LibraryCore,
    private readonly kind: ModelKind,
    readonly ids: readonly number[],
  ) {}

  /** With the wishes so far. */
  column(field: string): (FieldValue | undefined)[] {
    return this.library.column(this.kind, field, this.ids, { stored: true }).map((stored, row) => {
      const wished = this.byId.get(this.ids[row]!);
      return wished && Object.hasOwn(wished, field) ? wished[field] : stored;
    });
  }

  /** `next` gives text as typed, or a list, or `undefined` to leave the row alone. */
  change(field: string, next: (present: FieldValue | undefined, row: number) => string | string[] | undefined): void {
    const stored = this.library.column(this.kind, field, this.ids, { stored: true });
    this.column(field).forEach((present, row) => {
      const given = next(present, row);
      if (given === undefined) return;
      const value = typeof given === 'string' ? this.parse(field, given) : given;
      const id = this.ids[row]!;
      const wished = { ...this.byId.get(id), [field]: value };
      if (sameValue(value, stored[row])) delete wished[field];
      if (Object.keys(wished).length > 0) this.byId.set(id, wished);
      else this.byId.delete(id);
    });
  }

  private parse(field: string, text: string): FieldValue {
    if (!text && !FIXED_FIELDS.item.has(field)) return null;
    const value = this.library.parse(this.kind, field, text);
    if (Object.hasOwn(LARGEST, field) && (Number(value) < 0 || Number(value) > LARGEST[field]!)) {
      throw new ChardError(`${field} must be from 1 to ${LARGEST[field]}, or empty, not "${text}"`);
    }
    return value;
  }
}

function editField(wishes: Wishes, field: string, edit: FieldEdit): void {
  if (edit.type === 'set') return wishes.change(field, () => edit.text);
  wishes.change(field, (present) => {
    const entries = isList(present) ? present : [];
    const kept = entries.filter((entry) => !edit.remove.includes(entry));
    const next = [...kept, ...edit.add.filter((entry) => !kept.includes(entry))];
    return next.length > 0 || entries.length > 0 ? next : undefined;
  });
}

function fromTemplate(library: LibraryCore, tracks: Wishes, field: string, template: string): void {
  // An unknown `$name` is only a warning in a path, but here it would be stored as typed.
  const [mistake] = library.templates.check('item', template);
  if (mistake) throw new ChardError(mistake.message);
  const texts = library.templates.tryFormatMany('item', tracks.ids, template);
  tracks.change(field, (_, row) => {
    if (texts[row] instanceof Error) throw texts[row];
    return texts[row];
  });
}

function findAndReplace(
  library: LibraryCore,
  tracks: Wishes,
  field: string,
  edit: ToolEdit & { type: 'replace' },
): void {
  const pattern = compileRegex(edit.regex ? edit.find : escapeRegex(edit.find), { ignoreCase: !edit.matchCase });
  if (edit.regex) pattern.checkReplacement(edit.replacement);
  const replaced = (text: string): string => pattern.sub(edit.regex ? edit.replacement : () => edit.replacement, text);
  tracks.change(field, (present) => {
    if (isList(present))
      return present.some((entry) => pattern.test(entry))
        ? [...new Set(present.map(replaced))].filter(Boolean)
        : undefined;
    const text = typedForm(library, field, present);
    return pattern.test(text) ? replaced(text) : undefined;
  });
}

function numberTracks(tracks: Wishes, { start, restart, totals }: ToolEdit & { type: 'number' }): void {
  if (!/^\s*0*[1-9]\d*\s*$/.test(start)) throw new ChardError('The first number must be a whole number, 1 or more.');
  const [albums, discs] = [tracks.column('album_id'), tracks.column('disc')];
  const runOf = (row: number): string => (restart ? `${albums[row]}/${discs[row] || 1}` : '');
  const last = new Map<string, number>();
  tracks.change('track', (_, row) => {
    last.set(runOf(row), (last.get(runOf(row)) ?? Number(start) - 1) + 1);
    return String(last.get(runOf(row)));
  });
  if (totals) tracks.change('tracktotal', (_, row) => String(last.get(runOf(row))));
}

/** What a draft asks of each track and album, and what is wrong with it. */
export function wishesOf(
  library: LibraryCore,
  draft: Draft,
): { tracks: Wishes; albums: Wishes; problems: EditPreview['problems'] } {
  const tracks = new Wishes(library, 'item', tracksOf(library, draft));
  const albums = new Wishes(
    library,
    'album',
    draft.kind === 'album' ? draft.ids.filter((id) => library.album(id)) : [],
  );
  const problems: EditPreview['problems'] = [];
  const editable = (name: string): string => {
    const field = resolveAlias('item', name);
    const refusal = whyNotEditable(library, field);
    if (refusal) throw new ChardError(refusal);
    return field;
  };
  const attempt = (work: () => void, field?: string): void => {
    try {
      work();
    } catch (cause) {
      problems.push({ field, message: messageOf(cause) });
    }
  };

  for (const edit of draft.fields) {
    attempt(() => {
      const field = editable(edit.field);
      if (isOnAlbums(field)) editField(albums, field, edit);
      editField(tracks, field, edit);
    }, edit.field);
  }
  const { tool } = draft;
  attempt(() => {
    if (tool?.type === 'number') numberTracks(tracks, tool);
    else if (tool?.type === 'template' && tool.template)
      fromTemplate(library, tracks, editable(tool.field), tool.template);
    else if (tool?.type === 'replace' && tool.find) findAndReplace(library, tracks, editable(tool.field), tool);
  });
  return { tracks, albums, problems };
}
