import { useEffect } from 'preact/hooks';
import type { ImportService } from '../../hosts/browser/services/import.js';
import { useLoad, type Loaded } from '../shared/use-load.js';
import { onWorkerEvent, service } from '../state/worker.js';

export const importService = service<ImportService>('import');

/** As `useLoad`, and again whenever the import changes. */
export function useImport<Data>(load: () => Promise<Data>, inputs: readonly unknown[]): Loaded<Data> {
  const loaded = useLoad(load, inputs);
  useEffect(() => onWorkerEvent('import', loaded.reload), []);
  return loaded;
}
