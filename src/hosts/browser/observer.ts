import { messageOf } from '../../platform/errors.js';
import { SWAP_SUFFIX } from '../../platform/legal-name.js';
import { TRASH_FOLDER } from '../../platform/path.js';
import type { Workspace } from './types.js';

interface ChangeRecord {
  type: string;
  relativePathComponents: string[];
  relativePathMovedFrom?: string[] | null;
}

declare const FileSystemObserver:
  | (new (onChange: (records: ChangeRecord[]) => void) => {
      observe(handle: FileSystemHandle, options: { recursive: boolean }): Promise<void>;
      disconnect(): void;
    })
  | undefined;

/** Another program's copy or rename comes as many events: one rescan follows the last. */
const SETTLE = 1500;
/** Events of Chard's own work arrive up to this long after it. */
const ECHO = 500;

const isChardsOwn = (names: string[]): boolean => names[0] === TRASH_FOLDER || !!names.at(-1)?.endsWith(SWAP_SUFFIX);

/** Calls `rescan` when something other than Chard has changed the music folder, in a browser that can tell. */
export async function observeFolder(workspace: Workspace, rescan: () => Promise<void>): Promise<void> {
  const { folder, session, closed } = workspace;
  if (typeof FileSystemObserver === 'undefined' || !folder.handle) return;
  const warn = (cause: unknown): void =>
    session.host.log('warning', 'folder', `Outside changes need a rescan by hand: ${messageOf(cause)}`);

  let timer: ReturnType<typeof setTimeout> | undefined;
  let lastOwnChange = 0;
  session.changes.onChange(() => (lastOwnChange = Date.now()));
  const observer = new FileSystemObserver((records) => {
    if (session.changes.busy || Date.now() - lastOwnChange < ECHO) return;
    if (records.every((record) => isChardsOwn(record.relativePathComponents) && !record.relativePathMovedFrom)) return;
    clearTimeout(timer);
    timer = setTimeout(() => void rescan().catch(warn), SETTLE);
  });
  closed.addEventListener('abort', () => {
    clearTimeout(timer);
    observer.disconnect();
  });
  await observer.observe(folder.handle, { recursive: true }).catch(warn);
}
