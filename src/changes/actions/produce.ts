import { fileError, sameVersion } from '../../platform/file-errors.js';
import type { FileSystem, FileVersion } from '../../platform/file-system.js';
import { sameBytes } from '../../util/same-bytes.js';
import { digestOfFile } from '../digest.js';
import { changedSince, notInTrash, originalGone } from '../errors.js';
import type { ProduceOperation } from '../operations.js';
import { freeName, trashPath } from '../trash.js';
import {
  attachedSource,
  isUntouched,
  refuseIfTrackMoved,
  spelled,
  versionAt,
  within,
  type Action,
  type Effect,
} from './action.js';
import { clearCutShort, standsWithout } from './last-copy.js';

/** One file leaves `path` for the trash, and another takes its place. Either may be missing. */
interface Exchange {
  path: string;
  outgoing?: string;
  incoming?: string;
}

const exchangeOf = ({ state, path, staged, trashed, displaced }: ProduceOperation, forward: boolean): Exchange =>
  forward
    ? { path, outgoing: displaced, incoming: state === 'todo' ? staged : trashed }
    : { path, outgoing: trashed, incoming: displaced };

function exchanging(operation: ProduceOperation, forward: boolean, files: FileSystem): Effect {
  const { path, outgoing, incoming } = exchangeOf(operation, forward);
  return async () => {
    if (outgoing) await files.move(path, outgoing);
    if (incoming) await files.move(incoming, path);
    operation.version = await versionAt(files, path);
  };
}

async function isAsProduced(operation: ProduceOperation, present: FileVersion, files: FileSystem): Promise<boolean> {
  if (operation.version && sameVersion(present, operation.version)) return true;
  return present.size === operation.size && (await digestOfFile(await files.open(operation.path))) === operation.sha256;
}

/** Its track is new, or takes over a row whose file was lost. Either way, it was made from no file of the library. */
const bringsItsRow = ({ rows, supersedes }: ProduceOperation): boolean =>
  supersedes === undefined && Boolean(rows?.some(({ after }) => after?.path !== undefined));

/** Nothing is ever deleted: the file that makes way waits in the trash, where undo and redo find it. */
const inOneFolder: Action<ProduceOperation> = {
  async forward(operation, context) {
    const { files, journal, batch } = context;
    const isRedo = operation.state === 'undone';
    if (isRedo) ({ path: operation.path, base: operation.base } = await spelled(operation.path, context));
    const { path, former, trashed } = operation;
    if (!bringsItsRow(operation)) refuseIfTrackMoved(operation.item, operation.supersedes ?? path, context);
    if (isRedo && !(trashed && (await versionAt(files, trashed)))) throw notInTrash(path);
    const present = await files.stat(path);
    if (present && (!former || present.kind !== 'file')) throw fileError('exists', path);
    if (
      present &&
      former &&
      !(isRedo ? isUntouched(present, former, journal) || present.size === former.size : sameVersion(present, former))
    ) {
      throw changedSince(path);
    }
    operation.displaced = present ? await freeName(files, trashPath(batch.id, path)) : undefined;
    return exchanging(operation, true, files);
  },

  async backward(operation, context) {
    const { files, batch } = context;
    const { path, displaced, formerFile } = operation;
    refuseIfTrackMoved(operation.item, path, context);
    const present = await versionAt(files, path);
    if (present && !(await isAsProduced(operation, present, files))) throw changedSince(path);
    operation.former = displaced === undefined ? undefined : await versionAt(files, displaced);
    if (displaced !== undefined && !operation.former) throw notInTrash(path);
    const original = formerFile && !bringsItsRow(operation) && { files, path: String(formerFile.path) };
    if (present && original && !(await standsWithout(original, { files, path }))) {
      throw originalGone(path);
    }
    operation.trashed = present && (await freeName(files, trashPath(batch.id, path)));
    return present || displaced ? exchanging(operation, false, files) : undefined;
  },

  async landed(operation, forward, { files, batch }) {
    const { path, outgoing, incoming } = exchangeOf(operation, forward);
    const clear = (end: string, start: string | undefined): Promise<void> =>
      clearCutShort({ files, path: end }, { from: start ? { files, path: start } : undefined, batch: batch.id });
    await clear(path, incoming);
    if (outgoing) await clear(outgoing, path);
    const at = async (name?: string): Promise<FileVersion | undefined> => (name ? versionAt(files, name) : undefined);
    const [present, left, waiting] = await Promise.all([at(path), at(outgoing), at(incoming)]);
    if (!incoming) return !present;
    if (!present && outgoing && left) await files.move(outgoing, path);
    if (!present || (outgoing && !left)) return false;
    // A move between disks that is cut short leaves the file at both ends.
    if (waiting && !(await sameBytes(await files.open(incoming), await files.open(path)))) return false;
    operation.version = present;
    return true;
  },
};

export const produce: Action<ProduceOperation> = {
  forward: async (operation, context) => inOneFolder.forward(operation, within(context, operation.source)),
  backward: async (operation, context) => inOneFolder.backward(operation, within(context, operation.source)),
  async landed(operation, forward, context) {
    if (operation.source === undefined) return inOneFolder.landed(operation, forward, context);
    // A folder that is out of reach must not hold up the library. Its file counts as made, so that undo looks for it.
    if (!attachedSource(context, operation.source)) return forward;
    return inOneFolder.landed(operation, forward, within(context, operation.source)).catch(() => forward);
  },
};
