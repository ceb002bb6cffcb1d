import type { BatchRecord, Journal } from './journal.js';
import { subjectOf, type Operation } from './operations.js';
import type { BatchEntry } from './types.js';

function actionOf(operation: Exclude<Operation, { kind: 'rows' }>): BatchEntry['action'] {
  switch (operation.kind) {
    case 'move':
      return operation.trash ? 'trash' : 'move';
    case 'copy':
      return operation.mode === 'link' || operation.mode === 'hardlink' ? 'link' : 'copy';
    case 'discard':
      return 'delete';
    default:
      return operation.kind;
  }
}

function entriesOf(operation: Operation, pathOf: (item: number) => string | undefined): BatchEntry[] {
  const { state, problem, rows } = operation;
  if (operation.kind === 'rows') {
    return (rows ?? []).map((change, n) => {
      const { kind, id, before, after } = change;
      const named = (after ?? before)?.path;
      const path = typeof named === 'string' ? named : kind === 'item' ? pathOf(id) : undefined;
      const action = before && after ? 'edit' : after ? 'add' : 'remove';
      return { action, path, state, rows: [change], problem: n === 0 ? problem : undefined };
    });
  }
  if (!problem && ((operation.idle && !rows) || (operation.kind === 'move' && operation.parks))) return [];
  const path = (operation.kind === 'move' && operation.origin) || subjectOf(operation);
  const to = operation.kind === 'copy' || (operation.kind === 'move' && !operation.trash) ? operation.to : undefined;
  const tags = operation.kind === 'tags' ? Object.keys(operation.tags) : undefined;
  return [{ action: actionOf(operation), path, to, state, rows, tags, problem }];
}

/** A batch as a person would list it: without temporary names, or steps that found nothing to do. */
export function* batchEntries(
  journal: Journal,
  batch: BatchRecord,
  pathOf: (item: number) => string | undefined,
): Generator<BatchEntry> {
  for (let index = 0; index < batch.waves; index++) {
    for (const operation of journal.wave(batch, index)) yield* entriesOf(operation, pathOf);
  }
}
