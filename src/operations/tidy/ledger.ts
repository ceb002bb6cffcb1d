import type { Message } from '../../i18n/message.js';
import { resolveAlias } from '../../library/edits.js';
import type { FieldValue } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import { isList, isUnset, sameValue } from '../../library/values.js';
import { checkValue, refuse } from '../edit/checks.js';
import { whyNotOffered } from '../edit/form.js';
import type { Entry, TagEntry } from './entries.js';
import type { Rejected } from './rejections.js';
import type { TrackColumns } from './tracks.js';
import type { Kind, Offer } from './types.js';

export interface Proposed {
  row: number;
  field: string;
  value: FieldValue;
  reason: Message;
  sure: boolean;
}

interface Field {
  name: string;
  /** `undefined` for a value that the field cannot have. */
  read(value: FieldValue): FieldValue | undefined;
}

/** Whatever a kind says, these are a matter of taste. */
const NEVER_SURE = new Set(['case']);
/** While text may be unreadable, nothing that goes on from it makes sense. */
const HOLDS_FIELD = new Set(['encoding']);

/** Joins the kinds' proposals, so that each field has one value to go to if sure ones are taken, and one if all are. */
export class Ledger {
  readonly byRow: (Entry[] | undefined)[];
  private readonly fields = new Map<string, Field>();

  constructor(
    private readonly library: LibraryCore,
    private readonly tracks: TrackColumns,
    private readonly rejected: Rejected | undefined,
  ) {
    this.byRow = new Array<Entry[] | undefined>(tracks.count).fill(undefined);
  }

  /** Throws for a field that cannot be edited. */
  field(given: string): Field {
    let field = this.fields.get(given);
    if (!field) this.fields.set(given, (field = describeField(this.library, given)));
    return field;
  }

  addValue(kind: string, proposed: Proposed): void {
    const { row, reason } = proposed;
    const { name: field, read } = this.field(proposed.field);
    const value = read(proposed.value);
    const before = this.tracks.known(field)[row] ?? null;
    if (value === undefined || sameValue(value, before) || (isUnset(value) && isUnset(before))) return;
    const item = this.tracks.ids[row]!;
    if (this.rejected?.hasValue(item, field, kind, before, value)) return;

    const sure = proposed.sure && !NEVER_SURE.has(kind);
    const entries = (this.byRow[row] ??= []);
    const doubt = tagEntry(entries, field, false);
    if (doubt && (!sure || HOLDS_FIELD.has(doubt.kind))) return;
    if (doubt) entries.splice(entries.indexOf(doubt), 1);
    if (sure) this.tracks.set(row, field, value);
    else this.tracks.doubt(row, field);

    const earlier = sure ? tagEntry(entries, field, true) : undefined;
    const last = { kind, value, reason, earlier: earlier?.last };
    if (!earlier) entries.push({ row, item, kind, field, before, last, sure, ticked: sure, edited: undefined });
    else if (sameValue(value, earlier.before)) entries.splice(entries.indexOf(earlier), 1);
    else earlier.last = last;
  }

  addOffer(maker: Kind, offer: Offer): void {
    const rows = offer.items.flatMap((id) => this.tracks.rowOf(id) ?? []);
    const [row] = rows;
    if (row === undefined || !rows.some(this.tracks.isAsked) || this.rejected?.hasOffer(maker.name, offer.key)) return;
    const sure = offer.sure && !offer.removes;
    (this.byRow[row] ??= []).push({ row, kind: maker.name, maker, offer, sure, ticked: sure, alternative: 0 });
  }
}

function tagEntry(entries: readonly Entry[], field: string, sure: boolean): TagEntry | undefined {
  for (const entry of entries) if (!entry.offer && entry.field === field && entry.sure === sure) return entry;
  return undefined;
}

function describeField(library: LibraryCore, given: string): Field {
  const name = resolveAlias('item', given);
  refuse(whyNotOffered(library, name));
  const type = library.typeOf('item', name)?.kind ?? 'text';
  const fits = (value: FieldValue): boolean =>
    type === 'text'
      ? typeof value === 'string'
      : type === 'list'
        ? isList(value)
        : type === 'integer' && Number.isInteger(value);
  return {
    name,
    read(value) {
      try {
        const typed = fits(value)
          ? value
          : library.parse('item', name, isList(value) ? value.join('; ') : String(value ?? ''));
        if (typeof typed === 'number') checkValue(name, typed);
        return typed;
      } catch {
        return undefined;
      }
    },
  };
}
