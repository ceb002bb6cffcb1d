import { isElsewhere, resultOf, subjectOf, type Operation } from './operations.js';
import type { BatchEvent } from './types.js';

/** Gathers the rows and files of a batch's runs, for `after_batch`. */
export class Touched {
  isEmpty = true;
  private readonly ids = { item: new Set<number>(), album: new Set<number>() };
  private readonly paths = new Set<string>();

  add(operations: readonly Operation[]): void {
    for (const operation of operations) {
      if (operation.idle && !operation.rows) continue;
      this.isEmpty = false;
      if (operation.item !== undefined) this.ids.item.add(operation.item);
      if (operation.artOf !== undefined) this.ids.album.add(operation.artOf);
      for (const { kind, id } of operation.rows ?? []) this.ids[kind].add(id);
      if (!operation.idle) for (const path of pathsOf(operation)) if (path !== undefined) this.paths.add(path);
    }
  }

  list(): Pick<BatchEvent, 'items' | 'albums' | 'paths'> {
    return { items: [...this.ids.item], albums: [...this.ids.album], paths: [...this.paths] };
  }
}

/** In the music folder, without temporary names or those in the trash. */
function pathsOf(operation: Operation): (string | undefined)[] {
  if (isElsewhere(operation)) return [];
  switch (operation.kind) {
    case 'move':
      return operation.parks ? [] : [operation.origin ?? operation.from, operation.trash ? undefined : operation.to];
    case 'copy':
      return operation.clears === undefined ? [resultOf(operation)] : [];
    case 'discard':
    case 'prune':
      return [];
    default:
      return [subjectOf(operation)];
  }
}
