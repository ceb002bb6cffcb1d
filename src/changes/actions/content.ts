import { carryDamage } from '../../library/damage-record.js';
import { hasChanged, knownFile } from '../../library/file-state.js';
import { sameValue } from '../../library/values.js';
import { fileError, sameVersion, versionOf } from '../../platform/file-errors.js';
import { sameBytes } from '../../util/same-bytes.js';
import { prepareWrite } from '../../tags/index.js';
import type { Rewrite, TagChanges } from '../../tags/types.js';
import { changedSince } from '../errors.js';
import type { ReplayContext } from '../lineage.js';
import type { TagsOperation, WriteOperation } from '../operations.js';
import { inspectingOnce, seeWrite, type Inspector } from '../seen-tags.js';
import { learnerFor } from '../unseen-tags.js';
import { isUntouched, spelled, versionAt, type Action, type ActionContext, type Effect } from './action.js';
import { clearCutShort, removingAsSeen } from './last-copy.js';
import { replayTags } from './replay-tags.js';
import { describeWrite } from './tag-fields.js';
import { patchesOf } from './tag-patches.js';
import { tagRequestOf } from './tag-request.js';
import { writeOptionsOf } from './write-options.js';

/** The file of a tag write, wherever its track has moved since. */
async function openTagged(operation: TagsOperation, { library, files }: ActionContext): Promise<File> {
  const item = operation.item === undefined ? undefined : library.item(operation.item);
  operation.path = item?.path ?? operation.path;
  const file = await files.open(operation.path);
  operation.behind = (item && hasChanged(knownFile(item), versionOf(file))) || undefined;
  return file;
}

async function firstWrite(
  operation: TagsOperation,
  file: File,
  context: ActionContext,
  look: Inspector,
): Promise<(Rewrite & { asked: TagChanges }) | null> {
  const { journal, meanwhile } = context;
  if (context.checksExpected && operation.expected) {
    const now = versionOf(file);
    // A scrub would wipe what Chard itself has written since, too.
    const isAsPlanned = operation.scrub
      ? sameVersion(now, operation.expected)
      : isUntouched(now, operation.expected, journal);
    if (!isAsPlanned) throw changedSince(operation.path);
  }
  const { tags, cover, pictures, scrub } = context.request ?? (await tagRequestOf(operation, context));
  // An edit may have come while the listeners were awaited. What they set themselves stands.
  const newest = meanwhile.newest(operation.item, operation.tags);
  const overtaken = Object.entries(newest).filter(
    ([name]) => newest !== operation.tags && Object.hasOwn(tags, name) && sameValue(tags[name], operation.tags[name]),
  );
  const options = { cover, pictures, scrub, ...writeOptionsOf(context) };
  const rewrite = await prepareWrite(file, { ...tags, ...Object.fromEntries(overtaken) }, options);
  if (!rewrite) return null;
  operation.scrubbed = scrub ? true : undefined;
  if (!scrub)
    operation.fields = await describeWrite(
      file,
      rewrite.data,
      cover !== undefined || pictures !== undefined,
      context,
      look,
    );
  return { ...rewrite, asked: tags };
}

async function rewriting(
  operation: TagsOperation,
  file: File,
  data: Blob,
  context: ActionContext,
  asked?: TagChanges,
  look?: Inspector,
): Promise<Effect> {
  const mappings = context.tagMappings();
  const learn = learnerFor(context, operation, asked);
  operation.seen = await seeWrite(file, data, operation.behind, mappings, learn, look);
  return async () => {
    operation.version = await context.files.write(operation.path, data, versionOf(file));
    if (operation.item !== undefined) carryDamage(context.library, operation.item, versionOf(file), operation.version);
  };
}

async function replaying(operation: TagsOperation, forward: boolean, context: ReplayContext): Promise<Effect> {
  const file = await openTagged(operation, context);
  const data = await replayTags(operation, file, forward, context);
  const effect = await rewriting(operation, file, data ?? file, context);
  // With nothing to write it is not idle all the same: it counts again once the later writes are undone.
  return data ? effect : async () => void (operation.version = versionOf(file));
}

export const tags: Action<TagsOperation> = {
  async forward(operation, context: ReplayContext) {
    if (operation.state === 'undone') return operation.idle ? undefined : replaying(operation, true, context);
    const file = await openTagged(operation, context);
    const look = inspectingOnce(context.tagMappings());
    const rewrite = await firstWrite(operation, file, context, look);
    if (!rewrite) return undefined;
    patchesOf(context).keep('undo', rewrite.undo);
    return rewriting(operation, file, rewrite.data, context, rewrite.asked, look);
  },

  backward: (operation, context: ReplayContext) => replaying(operation, false, context),

  async landed(operation, forward, context) {
    const { files } = context;
    const place = { files, path: operation.path };
    await clearCutShort(place, { from: place, batch: context.batch.id });
    if (!(await versionAt(files, operation.path))) return false;
    const file = await files.open(operation.path);
    operation.version = versionOf(file);
    return (await patchesOf(context).fitting(forward ? 'undo' : 'redo', file)) !== undefined;
  },
};

const stored = async (name: string, { journal, batch }: ActionContext): Promise<Blob> =>
  new Blob([await journal.bytes(batch, name)]);

const openIfThere = async (path: string, { files }: ActionContext): Promise<File | undefined> =>
  (await versionAt(files, path)) && files.open(path);

export const write: Action<WriteOperation> = {
  async forward(operation, context) {
    const { files, journal, batch, key } = context;
    ({ path: operation.path, base: operation.base } = await spelled(operation.path, context));
    const { path } = operation;
    const [data, present] = await Promise.all([stored(operation.data, context), openIfThere(path, context)]);
    if (present && (await sameBytes(present, data))) return undefined;
    if (present && !operation.mayReplace) throw fileError('exists', path);
    if (present && operation.state === 'undone') {
      const isAsLeft = operation.replaced && (await sameBytes(present, await stored(`${key}.old`, context)));
      if (!isAsLeft) throw changedSince(path);
    } else if (present) {
      journal.keep(batch, `${key}.old`, new Uint8Array(await present.arrayBuffer()));
    }
    operation.replaced = present !== undefined;
    return async () => void (operation.version = await files.write(path, data, present && versionOf(present)));
  },

  async backward(operation, context) {
    const { files, key } = context;
    const { path } = operation;
    const present = await openIfThere(path, context);
    if (present && !(await sameBytes(present, await stored(operation.data, context)))) throw changedSince(path);
    if (!operation.replaced) return present && removingAsSeen({ files, path }, versionOf(present));
    const old = await stored(`${key}.old`, context);
    return async () => void (operation.version = await files.write(path, old, present && versionOf(present)));
  },

  async landed(operation, forward, context) {
    const { path, replaced } = operation;
    if (!forward && !replaced) return !(await versionAt(context.files, path));
    const wanted = await stored(forward ? operation.data : `${context.key}.old`, context);
    await clearCutShort(
      { files: context.files, path },
      { from: 'journal', newSize: replaced ? 0 : wanted.size, batch: context.batch.id },
    );
    const present = await openIfThere(path, context);
    operation.version = present && versionOf(present);
    return present !== undefined && sameBytes(present, wanted);
  },
};
