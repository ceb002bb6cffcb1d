import { gone } from '../library/edits.js';
import type { LibraryCore } from '../library/library-core.js';
import type { RowChange } from '../library/types.js';
import { fileError, sameVersion } from '../platform/file-errors.js';
import { dirname, foldPath } from '../util/path.js';
import { sourceOf, versionAt, type ChangeContext } from './actions/action.js';
import { groupSteps, isMove } from './compile.js';
import { DiskView } from './disk.js';
import { mapAll } from './helpers.js';
import { driftedFields, modelOf } from './row-writer.js';
import type { Plan, Problem, Step } from './types.js';

/** Knows the revision at which each row was last edited, for as long as the library is open. */
export class EditClock {
  private readonly edited = { item: new Map<number, number>(), album: new Map<number, number>() };

  constructor(private readonly library: LibraryCore) {
    library.onChange((changes) => {
      for (const { kind, id, before } of changes) if (before) this.edited[kind].set(id, library.revision);
    });
  }

  editedSince(id: number, revision: number): boolean {
    if (this.library.revision === revision) return false;
    const album = Number(this.library.item(id)?.stored('album_id'));
    return Math.max(this.edited.item.get(id) ?? 0, this.edited.album.get(album) ?? 0) > revision;
  }
}

const problemOf = (code: 'missing' | 'exists' | 'changed', path: string): Problem => ({
  path,
  message: fileError(code, path).message,
});

function staleRows({ steps, revision }: Plan, library: LibraryCore, clock: EditClock): Problem[] {
  const problems: Problem[] = [];
  const seen = new Set<string>();
  const isFirst = (key: string): boolean => !seen.has(key) && Boolean(seen.add(key));
  const checkChange = ({ kind, id, before, after }: RowChange): void => {
    if (!isFirst(`${kind}${id}`) || !before) return;
    const model = modelOf(library, kind, id);
    const [field] = model && after ? driftedFields(model, before) : [];
    const path = model?.kind === 'item' ? model.path : undefined;
    if (!model) problems.push({ message: gone(kind, id).message });
    else if (field) problems.push({ path, message: `The ${field} of "${path ?? model.get('album')}" has changed.` });
  };
  for (const step of steps) {
    if (step.kind === 'prune') continue;
    step.rows?.forEach(checkChange);
    if (step.item === undefined || !isFirst(`item${step.item}`)) continue;
    const path = library.item(step.item)?.path;
    const planned = 'from' in step ? step.from : 'path' in step ? step.path : path;
    if (path === undefined) problems.push({ message: gone('item', step.item).message });
    else if (path !== planned && step.kind !== 'transfer') problems.push({ path, message: `"${planned}" has moved.` });
    else if (revision !== undefined && clock.editedSince(step.item, revision)) {
      problems.push({ path, message: `The track "${path}" has been edited.` });
    }
  }
  return problems;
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
      else if (step.kind === 'trash' || (step.kind === 'write' && step.replace)) touched.add(foldPath(step.path));
      else if (step.kind === 'write') expect('free', step.path);
    }
    for (const step of group) if ('to' in step) expect('free', step.to);
  }
  return expectations;
}

async function staleFiles(steps: readonly Step[], place: ChangeContext): Promise<Problem[]> {
  const disks = new Map<string | undefined, DiskView>();
  const diskOf = (source?: string): DiskView => {
    const disk = disks.get(source) ?? new DiskView(sourceOf(place, source));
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
  const changed = await mapAll(
    steps.filter((step) => step.kind === 'tags').filter(({ expected }) => expected),
    async ({ path, expected }) => {
      const version = await versionAt(place.files, path).catch(() => undefined);
      return version && expected && !sameVersion(version, expected) ? [problemOf('changed', path)] : [];
    },
  );
  return [...unmet, ...changed].flat();
}

export async function staleness(plan: Plan, place: ChangeContext, clock: EditClock): Promise<Problem[]> {
  const onDisk = await staleFiles(plan.steps, place);
  return [...staleRows(plan, place.library, clock), ...onDisk];
}
