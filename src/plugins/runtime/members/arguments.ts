// Plugins in JavaScript hand over a track where an id is meant, and the like. Unchecked, that fails deep in SQLite.
import type { ModelKind } from '../../../library/fields.js';
import { expectArgument } from '../../../util/errors.js';
import { areRowChanges } from '../facades/steps.js';

export const expectKind = (kind: ModelKind): void =>
  expectArgument(kind === 'item' || kind === 'album', 'kind', '"item" or "album"');

export const expectId = (id: number, name: string): void => expectArgument(Number.isInteger(id), name, 'an id');

export function expectIds(ids: ArrayLike<number>, name: string): void {
  const areIds =
    ids instanceof Uint32Array || (typeof ids?.length === 'number' && Array.from(ids).every(Number.isInteger));
  expectArgument(areIds, name, 'a list of ids');
}

export const expectModel = (model: { kind: ModelKind }): void =>
  expectArgument(model?.kind === 'album' || model?.kind === 'item', 'model', 'an album or a track');

export const expectChanges = (changes: unknown): void =>
  expectArgument(areRowChanges(changes), 'changes', 'a list of changes from library.editing');
