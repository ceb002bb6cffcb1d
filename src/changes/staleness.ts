import { msg } from '../i18n/message.js';
import { gone } from '../library/edits.js';
import type { LibraryCore } from '../library/library-core.js';
import type { RowChange } from '../library/types.js';
import { fileError, sameVersion } from '../platform/file-errors.js';
import { reasonOf } from '../util/errors.js';
import { dirname, foldPath } from '../util/path.js';
import { sourceOf, versionAt, type ChangeContext } from './actions/action.js';
import { groupSteps, isMove } from './compile.js';
import { DiskView } from './disk.js';
import type { EditClock } from './edit-clock.js';
import { mapAll } from './helpers.js';
import type { Meanwhile } from './meanwhile.js';
import { checkedEdits, staleRecords } from './records.js';
import { driftedFields, modelOf } from './row-conflicts.js';
import type { Plan, Problem, Step } from './types.js';

const problemOf = (code: 'missing' | 'exists' | 'changed', path: string): Problem => ({
  path,
  ...reasonOf(fileError(code, path)),
});

const moved = (from: string, to: string | undefined): Problem => ({
  path: to,
  ...msg('track-moved', '"{path}" has moved.', { path: from }),
});

const plannedPath = (step: Step): string | undefined =>
  'from' in step
    ? step.from
    : step.kind === 'produce'
      ? (step.supersedes ?? step.path)
      : 'path' in step
        ? step.path
        : undefined;

function staleRows({ steps, notes = [], revision }: Plan, library: LibraryCore, clock: EditClock): Problem[] {
  const problems: Problem[] = [];
  const seen = new Set<string>();
  const isFirst = (key: string): boolean => !seen.has(key) && Boolean(seen.add(key));
  const checkChange = ({ kind, id, before, after }: RowChange): void => {
    if (!isFirst(`${kind}${id}`) || !before) return;
    const model = modelOf(library, kind, id);
    const [field] = model && after ? driftedFields(model, before) : [];
    const path = model?.kind === 'item' ? model.path : undefined;
    if (!model) problems.push(reasonOf(gone(kind, id)));
    else if (field) {
      const name = path ?? String(model.get('album'));
      problems.push({ path, ...msg('field-changed', 'The {field} of "{name}" has changed.', { field, name }) });
    }
  };
  for (const step of steps) {
    if (step.kind === 'prune') continue;
    step.rows?.forEach(checkChange);
    if (step.item === undefined || !isFirst(`item${step.item}`)) continue;
    const path = library.item(step.item)?.path;
    const planned = plannedPath(step) ?? path;
    if (path === undefined) problems.push(reasonOf(gone('item', step.item)));
    else if (path !== planned && step.kind !== 'transfer') {
      problems.push(moved(String(planned), path));
    } else if (revision !== undefined && clock.editedSince(step.item, revision)) {
      problems.push({ path, ...msg('track-edited', 'The track "{path}" has been edited.', { path }) });
    }
  }
  // A file that another batch was just moving looks gone, and the plan then has a warning in place of its step.
  for (const { level, item, path } of notes) {
    if (level !== 'warning' || item === undefined || path === undefined || revision === undefined) continue;
    if (clock.fieldsEditedSince(item, revision).includes('path')) problems.push(moved(path, library.item(item)?.path));
  }
  return problems;
}

/** The files that the plan would add as tracks, and which a scan has added since. */
function takenIn({ steps, revision }: Plan, library: LibraryCore, clock: EditClock): string[] {
  const own = new Set<number>();
  const paths = new Set<string>();
  for (const step of steps) {
    if (step.kind === 'prune') continue;
    if (step.item !== undefined) own.add(step.item);
    for (const { kind, id, before, after } of step.rows ?? []) {
      if (kind !== 'item') continue;
      own.add(id);
      if (before || library.item(id)) continue;
      const path = isMove(step) ? step.from : after?.path;
      if (typeof path === 'string') paths.add(path);
    }
  }
  return [...paths].filter((path) => {
    const holder = clock.tookSince(path, revision);
    return holder !== undefined && !own.has(holder);
  });
}

interface Expectation {
  source?: string;
  path: string;
  wanted: 'file' | 'free';
}

/** What the plan takes for granted on disk, leaving out what its own earlier steps bring about. */
function expectationsOf(steps: readonly Step[]): Expectation[] {
  const expectations: Expectation[] = [];
  const touched = new Set<string>();
  const expect = (wanted: Expectation['wanted'], path: string, source?: string): void => {
    if (source !== undefined || !touched.has(foldPath(path))) expectations.push({ source, path, wanted });
    if (source === undefined) touched.add(foldPath(path));
  };
  for (const group of groupSteps(steps)) {
    for (const step of group) {
      if ('from' in step) expect('file', step.from, isMove(step) ? undefined : (step as { source?: string }).source);
      else if (step.kind === 'tags') expect('file', step.path);
      else if ('source' in step && step.source !== undefined) continue;
      else if (step.kind === 'trash' || ('replace' in step && step.replace)) touched.add(foldPath(step.path));
      else if (step.kind === 'write' || step.kind === 'produce') expect('free', step.path);
    }
    for (const step of group) if ('to' in step) expect('free', step.to);
  }
  return expectations;
}

async function stalePaths(steps: readonly Step[], context: ChangeContext, own: DiskView): Promise<Problem[]> {
  const disks = new Map<string | undefined, DiskView>([[undefined, own]]);
  const diskOf = (source?: string): DiskView => {
    const disk = disks.get(source) ?? new DiskView(sourceOf(context, source));
    disks.set(source, disk);
    return disk;
  };
  const unmet = await mapAll(expectationsOf(steps), async ({ source, path, wanted }) => {
    const disk = diskOf(source);
    // A folder that cannot be read fails its own steps when they run, and no others.
    const isMet = async (): Promise<boolean> => {
      if (wanted === 'file') return (await disk.find(path))?.kind === 'file';
      const folder = await disk.spell(dirname(path));
      return folder.base !== folder.path || !(await disk.find(path));
    };
    return (await isMet().catch(() => true)) ? [] : [problemOf(wanted === 'file' ? 'missing' : 'exists', path)];
  });
  return unmet.flat();
}

async function staleVersions(steps: readonly Step[], context: ChangeContext): Promise<Problem[]> {
  const changed = await mapAll(
    steps.filter((step) => step.kind === 'tags').filter(({ expected }) => expected),
    async ({ path, expected }) => {
      const version = await versionAt(context.files, path).catch(() => undefined);
      return version && expected && !sameVersion(version, expected) ? [problemOf('changed', path)] : [];
    },
  );
  return changed.flat();
}

export async function staleness(
  plan: Plan,
  context: ChangeContext,
  clock: EditClock,
  disk = new DiskView(context.files),
): Promise<Problem[]> {
  const { steps } = plan;
  const records = steps.flatMap((step) => (step.kind === 'records' ? checkedEdits(step.records) : []));
  const onDisk = [await stalePaths(steps, context, disk), await staleVersions(steps, context)].flat();
  const taken = takenIn(plan, context.library, clock).map((path) => ({
    path,
    ...msg('added-since', '"{path}" has been added to the library.', { path }),
  }));
  return [...staleRows(plan, context.library, clock), ...taken, ...staleRecords(context.library, records), ...onDisk];
}

/**
 * For a piece of long work, which must outlast the edits made beside it. What has happened to its rows is noted in
 * `meanwhile`, so that each step gives way by itself. Only the disk can make the whole piece stale.
 */
export function pieceStaleness(
  plan: Plan,
  context: ChangeContext,
  clock: EditClock,
  meanwhile: Meanwhile,
  disk: DiskView,
): Promise<Problem[]> {
  const { library } = context;
  const { steps, revision } = plan;
  for (const path of takenIn(plan, library, clock)) meanwhile.notePath(path);
  const seen = new Set<string>();
  const isFirst = (key: string): boolean => !seen.has(key) && Boolean(seen.add(key));
  const noteRow = ({ kind, id, before, after }: RowChange): void => {
    if (!isFirst(kind + id) || !before) return;
    const model = modelOf(library, kind, id);
    if (!model) return meanwhile.noteRemoval(kind, id);
    const since = kind === 'item' && revision !== undefined ? clock.fieldsEditedSince(id, revision) : [];
    const fields = [...since, ...(after ? driftedFields(model, before) : [])];
    for (const field of fields) meanwhile.noteEdit(kind, id, field, model.stored(field));
  };
  const placed = new Set<number>();
  const displaced = new Set<number | undefined>();
  for (const step of steps) {
    if (step.kind === 'prune') continue;
    step.rows?.forEach(noteRow);
    const { item } = step;
    if (item === undefined) continue;
    noteRow({ kind: 'item', id: item, before: {}, after: {} });
    const planned = step.kind === 'transfer' && step.source !== undefined ? undefined : plannedPath(step);
    if (planned === undefined || placed.has(item)) continue;
    placed.add(item);
    if (meanwhile.removed('item', item) || (library.item(item)?.path ?? planned) !== planned) displaced.add(item);
  }
  const isInPlace = (step: Step): boolean =>
    step.kind === 'prune' || !(displaced.has(step.item) || displaced.has(step.follows));
  return stalePaths(steps.filter(isInPlace), context, disk);
}
