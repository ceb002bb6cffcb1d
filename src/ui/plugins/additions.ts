import { signal } from '@preact/signals';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import type { Additions, AdditionsService } from '../../hosts/browser/services/additions.js';
import { useLoad } from '../shared/use-load.js';
import { service } from '../state/worker.js';

export const additionsService = service<AdditionsService>('additions');

/** Kept on the page, so that a selection bar need not ask the worker. `undefined` until the first answer. */
export const additions = signal<Additions | undefined>();

/** Keeps `additions` up to date while it is rendered. */
export function WatchAdditions(): null {
  const { data } = useLoad(() => additionsService.list(), []);
  useLayoutEffect(() => void (additions.value = data), [JSON.stringify(data)]);
  useEffect(() => () => (additions.value = undefined), []);
  return null;
}
