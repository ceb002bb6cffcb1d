import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import { checkDroppedFolder } from '../folder/hidden-names.js';
import { listingOf } from '../folder/listing.js';
import { canWriteFolders, openHandle, openListing } from '../folder/open.js';
import { Icon } from '../shared/icon.js';
import { droppedFile, dropHandler } from '../state/dropped-file.js';
import { t } from '../state/language.js';
import { navigate } from '../state/route.js';
import { attempt } from '../state/toasts.js';
import { status } from '../state/worker.js';

async function open({ items, files }: DataTransfer): Promise<void> {
  // A drop can be read only until its event returns, so all of it is taken before the first `await`.
  const [item, ...others] = [...items].filter(({ kind }) => kind === 'file');
  const entry = item?.webkitGetAsEntry();
  const [file] = files;
  if (others.length > 0)
    throw new ChardError(msg('several-dropped', 'Drop one thing at a time: the folder that holds all your music.'));
  if (entry?.isDirectory) {
    const directory = entry as FileSystemDirectoryEntry;
    const handle = canWriteFolders() ? await item?.getAsFileSystemHandle() : undefined;
    if (handle?.kind !== 'directory') return openListing(entry.name, await listingOf(directory));
    if (await openHandle(handle as FileSystemDirectoryHandle)) await checkDroppedFolder(directory);
  } else if (file?.type.startsWith('audio/')) {
    throw new ChardError(
      msg('track-dropped', '“{name}” is a single track. Drop the folder that holds it.', { name: file.name }),
    );
  } else if (file) {
    droppedFile.value = file;
    if (status.value === 'open') navigate('settings');
  }
}

/** The whole window takes a drop: a music folder, or a file for Settings. */
export function DropTarget(): VNode | null {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const stop = new AbortController();
    const on = (
      type: 'dragover' | 'dragleave' | 'drop',
      listener: (event: DragEvent, data: DataTransfer) => void,
    ): void =>
      addEventListener(
        type,
        (event) => event.dataTransfer?.types.includes('Files') && listener(event, event.dataTransfer),
        stop,
      );
    on('dragover', (event) => {
      setOver(!event.defaultPrevented);
      event.preventDefault();
    });
    on('dragleave', (event) => setOver(event.relatedTarget !== null));
    on('drop', (event, data) => {
      setOver(false);
      if (event.defaultPrevented) return; // a screen's own drop zone took it
      event.preventDefault();
      void attempt(() => (dropHandler.value?.take ?? open)(data));
    });
    return () => stop.abort();
  }, []);
  if (!isOver) return null;
  return (
    <div class="drop-target">
      <Icon name="folder" />
      {dropHandler.value?.label ?? t('Drop a music folder, a beets config or library, or a backup')}
    </div>
  );
}
