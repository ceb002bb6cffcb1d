import { signal } from '@preact/signals';
import type { ModelKind } from '../../library/fields.js';

/** The ids of the selected tracks, in the order that they are listed in. */
export const selection = signal<ReadonlySet<number>>(new Set());

export type OpenDialog = { name: 'edit'; kind: ModelKind; ids: number[] } | { name: 'remove'; ids: number[] };

export const openDialog = signal<OpenDialog | undefined>();

export function edit(kind: ModelKind, ids: Iterable<number>): void {
  openDialog.value = { name: 'edit', kind, ids: [...ids] };
}

export function removeTracks(ids: Iterable<number>): void {
  openDialog.value = { name: 'remove', ids: [...ids] };
}
