import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { fileError, refuseUnseen, versionOf } from '../../platform/file-errors.js';
import type { FileSystem } from '../../platform/file-system.js';
import { sameBytes } from '../../util/same-bytes.js';
import { changedSince, originalGone } from '../errors.js';
import type { CopyOperation, DiscardOperation } from '../operations.js';
import { freeName, trashPath } from '../trash.js';
import {
  attachedSource,
  clearHalfWritten,
  holdsOnlyClutter,
  isUntouched,
  spelled,
  refuseIfTrackMoved,
  sourceOf,
  versionAt,
  type Action,
  type Effect,
} from './action.js';

/** `undefined` when the original cannot be reached. */
async function matchesOriginal(
  { from, to }: CopyOperation | DiscardOperation,
  source: FileSystem | undefined,
  files: FileSystem,
): Promise<boolean | undefined> {
  if (!source || !(await versionAt(source, from))) return undefined;
  return sameBytes(await source.open(from), await files.open(to));
}

function copying(operation: CopyOperation, source: FileSystem, files: FileSystem): Effect {
  const { from, to, mode } = operation;
  if (source === files && files.duplicate) {
    return async () => {
      await files.duplicate?.(from, to, mode);
      operation.version = await versionAt(files, to);
    };
  }
  if (mode !== 'copy') {
    throw new ChardError(
      msg(
        'no-links',
        'A {mode, select, hardlink {hardlink} reflink {reflink} other {link}} cannot be made here. Copy or move "{path}" instead.',
        { mode, path: from },
      ),
    );
  }
  return async () => void (operation.version = await files.write(to, await source.open(from)));
}

export const copy: Action<CopyOperation> = {
  async forward(operation, context) {
    const { files } = context;
    const { from, clears, trashed } = operation;
    ({ path: operation.to, base: operation.base } = await spelled(operation.to, context));
    if (clears !== undefined) operation.base = '';
    if (await files.stat(operation.to)) throw fileError('exists', operation.to);
    operation.version = trashed === undefined ? undefined : await versionAt(files, trashed);
    if (trashed !== undefined && operation.version) return () => files.move(trashed, operation.to);

    const source = sourceOf(context, operation.source);
    operation.version = await versionAt(source, from);
    if (clears !== undefined && !(operation.version && (await holdsOnlyClutter(source, clears, context)))) return;
    if (!operation.version) throw fileError('missing', from);
    return copying(operation, source, files);
  },

  async backward(operation, context) {
    const { files, journal, batch } = context;
    const { to } = operation;
    refuseIfTrackMoved(operation.item, to, context);
    const version = await versionAt(files, to);
    if (!version) return undefined;
    const isSpare = await matchesOriginal(operation, attachedSource(context, operation.source), files).catch(
      () => false,
    );
    if (isSpare) return () => files.remove(to);
    if (operation.formerFile && !(await versionAt(files, String(operation.formerFile.path)))) {
      throw originalGone(to);
    }
    // A link holds no bytes of its own.
    if (
      operation.mode === 'link' &&
      (await files.open(to).then(
        () => false,
        () => true,
      ))
    )
      return () => files.remove(to);
    if (!isUntouched(version, operation.version, journal)) throw changedSince(to);
    const trashed = await freeName(files, trashPath(batch.id, to));
    operation.trashed = trashed;
    return () => files.move(to, trashed);
  },

  async landed(operation, forward, context) {
    const { files } = context;
    if (!forward) return !(await versionAt(files, operation.to));
    const size = operation.version?.size;
    await clearHalfWritten(files, operation.to, size);
    const version = await versionAt(files, operation.to);
    if (!version || version.size !== size) return false;
    const source = operation.trashed === undefined ? attachedSource(context, operation.source) : undefined;
    if ((await matchesOriginal(operation, source, files)) === false) return false;
    operation.version = version;
    return true;
  },
};

/** Both ways may be done twice, since after a restart the source may be out of reach and its state unknown. */
export const discard: Action<DiscardOperation> = {
  async forward(operation, context) {
    const { files } = context;
    const { from, to, clears } = operation;
    const source = sourceOf(context, operation.source);
    if (clears !== undefined && !(await versionAt(files, to))) return undefined;
    const original = await source.open(from);
    if (!(await sameBytes(original, await files.open(to)))) {
      throw new ChardError(
        msg('copy-differs', 'The copy of "{path}" differs from it, so the original was kept.', { path: from }),
      );
    }
    return async () => {
      refuseUnseen(from, await source.stat(from), versionOf(original));
      await source.remove(from);
    };
  },

  async backward(operation, context) {
    const { files } = context;
    const { from, to } = operation;
    const source = sourceOf(context, operation.source);
    if (operation.clears !== undefined && !(await versionAt(files, to))) return undefined;
    const present = await versionAt(source, from);
    if (present && (await matchesOriginal(operation, source, files))) return undefined;
    if (present && present.size > 0) throw fileError('exists', from);
    return async () => void (await source.write(from, await files.open(to), present));
  },

  async landed(operation, forward, context) {
    const source = attachedSource(context, operation.source);
    if (!source) return forward;
    if (forward) return !(await versionAt(source, operation.from));
    await clearHalfWritten(source, operation.from, (await versionAt(context.files, operation.to))?.size);
    return (await matchesOriginal(operation, source, context.files)) === true;
  },
};
