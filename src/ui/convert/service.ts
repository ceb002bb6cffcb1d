import { signal } from '@preact/signals';
import type { ConvertService } from '../../hosts/browser/services/convert.js';
import type { DevicesService } from '../../hosts/browser/services/devices.js';
import { service } from '../state/worker.js';

export const convertService = service<ConvertService>('convert');
export const devicesService = service<DevicesService>('devices');

/** Tracks that were selected for the screen Copy to a device, until it takes them. */
export const offeredTracks = signal<number[] | undefined>();

export const canPickFolders = (): boolean => 'showDirectoryPicker' in globalThis;

/** Nothing, if the user closes the picker. */
export const pickFolder = (id: string): Promise<FileSystemDirectoryHandle | undefined> =>
  showDirectoryPicker({ id, mode: 'readwrite' }).catch((cause: unknown) => {
    if (cause instanceof DOMException && cause.name === 'AbortError') return undefined;
    throw cause;
  });
