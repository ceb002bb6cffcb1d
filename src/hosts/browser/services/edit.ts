import { countOf } from '../../../util/count.js';
import type { Note, Outcome, Plan, Step } from '../../../changes/types.js';
import type { RowChange } from '../../../library/types.js';
import { ChardError, messageOf } from '../../../util/errors.js';
import { basename } from '../../../util/path.js';
import { regroup, rowChanges, type Regrouping } from '../../../albums/regroup.js';
import { coverState, planCover, type CoverPlan } from '../../../operations/covers/plan.js';
import {
  describeField,
  editableFields,
  filledFields,
  typedForm,
  whyNotEditable,
} from '../../../operations/edit/form.js';
import type { CoverState, Draft, EditPreview, FieldState, Target } from '../../../operations/edit/types.js';
import { wishesOf, type Wishes } from '../../../operations/edit/pending-edits.js';
import type { Workspace } from '../types.js';

export interface EditForm {
  /** Of the one track or album, if it is one. */
  name: string;
  /** Those asked for, then the others that have a value. */
  fields: FieldState[];
  /** Every field that could be edited. */
  names: string[];
  /** The config's `import.write`. */
  writes: boolean;
}

export interface Saved {
  label: string;
  outcome: Outcome;
  warnings: string[];
  /** The tracks that the edit gave another place in the folder layout. */
  displaced: number[];
}

export interface MoveOffer {
  count: number;
  /** The first few of each. */
  moves: { from: string; to: string }[];
  notes: Note[];
}

export interface EditService {
  form(target: Target, fields: string[]): EditForm;
  /** Throws the reason for a field that cannot be edited. */
  field(target: Target, field: string): FieldState & { writes: boolean };
  cover(target: Target): Promise<CoverState>;
  preview(draft: Draft): Promise<EditPreview>;
  /** Without `write`, fields change in the library alone. */
  save(draft: Draft, write: boolean): Promise<Saved>;
  previewMoves(ids: number[]): Promise<MoveOffer>;
  move(ids: number[]): Promise<Outcome>;
}

const LINES_SHOWN = 100;

function describeTransfer({ tracks, to, name }: Regrouping['transfers'][number]): string {
  const [subject, ending] = tracks.length === 1 ? ['1 track', 's'] : [`${tracks.length} tracks`, ''];
  if (to === null) return `${subject} no longer belong${ending} to an album.`;
  return typeof to === 'number'
    ? `${subject} join${ending} the album “${name}”.`
    : `${subject} form${ending} a new album, “${name}”.`;
}

/** For the history: "Edit title, year of 3 tracks". */
function labelOf({ kind, cover }: Draft, tracks: Wishes, albums: Wishes): string {
  const fields = new Set([...tracks.byId.values(), ...albums.byId.values()].flatMap((values) => Object.keys(values)));
  if (fields.size === 0) return 'Change the cover';
  if (cover) fields.add('cover');
  const what =
    kind === 'album'
      ? countOf(albums.ids.length, 'album')
      : countOf(cover ? tracks.ids.length : tracks.byId.size, 'track');
  return fields.size <= 3 ? `Edit ${[...fields].join(', ')} of ${what}` : `Edit ${what}`;
}

export default function editService({ session, job }: Pick<Workspace, 'session' | 'job'>): EditService {
  const { library, changes, host } = session;

  /** One write a file, for its fields and its cover together. */
  function addCover(plan: Plan, tracks: readonly number[], { embedded: cover, steps }: CoverPlan): void {
    if (cover !== undefined) {
      const unwritten = new Set(tracks);
      for (const step of plan.steps) if (step.kind === 'tags' && unwritten.delete(step.item!)) step.cover = cover;
      const writes = [...unwritten].map((item): Step => ({
        kind: 'tags',
        item,
        path: library.item(item)!.path,
        tags: {},
        cover,
      }));
      plan.steps = plan.steps.concat(writes);
    }
    plan.steps = plan.steps.concat(steps);
  }

  /** Tracks whose destination may depend on these rows. */
  const tracksBehind = (rows: readonly RowChange[]): number[] => [
    ...new Set(
      rows.flatMap(({ kind, id }) =>
        kind === 'item'
          ? id
          : (library
              .album(id)
              ?.items()
              .map((item) => item.id) ?? []),
      ),
    ),
  ];

  return {
    form(target, fields) {
      const model = target.kind === 'item' ? library.item(target.ids[0] ?? 0) : library.album(target.ids[0] ?? 0);
      const name = model?.kind === 'item' ? model.stored('title') || basename(model.path) : model?.stored('album');
      return {
        name: String(name ?? ''),
        fields: [...new Set([...fields, ...filledFields(library, target)])].map((field) =>
          describeField(session, target, field),
        ),
        names: editableFields(library),
        writes: session.config.import.write,
      };
    },

    field(target, field) {
      const refusal = whyNotEditable(library, field);
      if (refusal) throw new ChardError(refusal);
      return { ...describeField(session, target, field), writes: session.config.import.write };
    },

    cover: (target) => coverState(session, target),

    async preview(draft) {
      const { tracks, albums, problems } = wishesOf(library, draft);
      const shown = tracks.ids
        .filter((id) => tracks.byId.has(id))
        .slice(0, LINES_SHOWN)
        .map((id) => {
          const item = library.item(id)!;
          const changes = Object.entries(tracks.byId.get(id)!).map(([field, value]) => ({
            field,
            before: typedForm(library, field, item.stored(field)),
            after: typedForm(library, field, value),
          }));
          return { id, name: basename(item.path), changes };
        });
      const renames = [...tracks.byId.values()].some((values) => 'album' in values || 'albumartist' in values);
      let effects = renames ? regroup(library, tracks.byId).transfers.map(describeTransfer) : [];
      if (tracks.byId.size === 0 && albums.byId.size > 0)
        effects.push('The tracks have these values already; their album takes them too.');
      try {
        if (draft.cover) effects = effects.concat((await planCover(session, [...tracks.ids], draft.cover)).effects);
      } catch (cause) {
        problems.push({ message: messageOf(cause) });
      }
      return { count: tracks.byId.size, tracks: shown, effects: effects.slice(0, LINES_SHOWN), problems };
    },

    save: (draft, write) =>
      job('Saving', async (watch) => {
        const { tracks, albums, problems } = wishesOf(library, draft);
        if (problems[0]) throw new ChardError(problems[0].message);
        const rows = rowChanges(library, tracks.byId, albums.byId);
        const plan = await changes.planEdit(rows, { write, label: labelOf(draft, tracks, albums) });
        if (draft.cover) addCover(plan, tracks.ids, await planCover(session, [...tracks.ids], draft.cover));
        const affected = tracksBehind(rows);
        const destinations = (): ReturnType<typeof library.planMoves>['moves'] =>
          library.paths.planMoves(affected, { legalName: host.files.legalName }).moves;
        const before = new Map(destinations().map(({ id, to }) => [id, to]));
        const outcome = await changes.apply(plan, watch);
        const displaced = destinations().filter(({ id, from, to }) => to !== from && to !== before.get(id));
        const warnings = plan.notes.filter(({ level }) => level !== 'info').map(({ message }) => message);
        return { label: plan.label, outcome, warnings, displaced: displaced.map(({ id }) => id) };
      }),

    async previewMoves(ids) {
      const { steps, notes } = await changes.planMoves(ids);
      const moves = steps.flatMap((step) => (step.kind === 'move' ? { from: step.from, to: step.to } : []));
      return { count: moves.length, moves: moves.slice(0, LINES_SHOWN), notes: notes.slice(0, 5) };
    },

    move: (ids) => job('Moving', async (watch) => changes.apply(await changes.planMoves(ids, watch), watch)),
  };
}
