import { computed, signal } from '@preact/signals';
import type { Folder } from '../../hosts/browser/types.js';
import { t } from './language.js';
import { toast } from './toasts.js';

export const folder = signal<Folder | undefined>();

/** What Chard may do in the music folder just now. The library itself can be searched and previewed with `none`. */
export const access = signal<'none' | 'read' | 'write'>('none');

/** Why no click can make the folder writable, to show beside a button that is off. */
export const readOnlyReason = computed(() =>
  folder.value?.kind === 'listed'
    ? t('This browser can read a folder but not change it. To move files or write tags, open Chard in Chrome or Edge.')
    : undefined,
);

async function granted(handle: FileSystemDirectoryHandle, mode: FileSystemPermissionMode): Promise<boolean> {
  return (await handle.queryPermission({ mode })) === 'granted';
}

export async function checkAccess(): Promise<void> {
  const { kind, handle } = folder.value ?? {};
  if (kind === 'sample') access.value = 'write';
  else if (handle)
    access.value = (await granted(handle, 'readwrite')) ? 'write' : (await granted(handle, 'read')) ? 'read' : 'none';
}

/** Call first thing in a click that needs the folder. Asks if it must; says why, and gives false, if refused. */
export async function requireAccess(wanted: 'read' | 'write' = 'write'): Promise<boolean> {
  const enough = (): boolean => access.value === 'write' || access.value === wanted;
  await checkAccess();
  if (enough()) return true;
  const { name = '', handle } = folder.value ?? {};
  await handle?.requestPermission({ mode: wanted === 'write' ? 'readwrite' : 'read' });
  await checkAccess();
  if (enough()) return true;
  const refusal = !handle
    ? t('Choose “{name}” again, so that Chard can read its files.', { name })
    : wanted === 'write'
      ? t('Chard was not allowed to change “{name}”. Try again, and allow it when the browser asks.', { name })
      : t('Chard was not allowed to read “{name}”. Try again, and allow it when the browser asks.', { name });
  toast((wanted === 'write' && readOnlyReason.value) || refusal, { tone: 'error' });
  return false;
}
