import type { VNode } from 'preact';
import { scan } from '../folder/scan.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { chooseFiles, download } from '../shared/files.js';
import { Notice } from '../shared/states.js';
import { access, folder } from '../state/access.js';
import { toast } from '../state/toasts.js';
import { transferService } from './services.js';

/** Files may have moved since the backup was made. */
async function catchUp(done: string): Promise<void> {
  toast(done);
  if (access.value !== 'none') await scan();
}

export async function restoreBackup(file: File): Promise<void> {
  const backup = await transferService.previewBackup(file);
  const message = (
    <div class="stack">
      <p>
        The library, its history and its settings become as they were on {new Date(backup.time).toLocaleString()}. No
        music file is changed, and you can go back afterwards.
      </p>
      {backup.folder !== folder.value?.name && (
        <Notice tone="warning">
          This is a backup of “{backup.folder}”, and the open folder is “{folder.value?.name}”.
        </Notice>
      )}
    </div>
  );
  if (!(await confirm({ title: 'Restore this backup?', message, action: 'Restore' }))) return;
  await transferService.restore(file);
  await catchUp('The backup is restored.');
}

async function chooseBackup(): Promise<void> {
  const [file] = await chooseFiles({ accept: '.zip' });
  if (file) await restoreBackup(file);
}

async function backUp(): Promise<void> {
  download(`chard-${folder.value?.name}-${new Date().toISOString().slice(0, 10)}.zip`, await transferService.backUp());
}

export function BackupCard({ canGoBack, onChange }: { canGoBack: boolean; onChange: () => void }): VNode {
  const goBack = (): Promise<void> => transferService.goBack().then(() => catchUp('The earlier library is back.'));
  const forget = async (): Promise<void> => {
    const question = {
      title: 'Forget the replaced library?',
      message: 'This cannot be undone.',
      action: 'Forget it',
      danger: true,
    };
    if (await confirm(question)) await transferService.forgetReplaced().then(onChange);
  };
  return (
    <section class="card stack">
      <h2>Backup</h2>
      <p class="muted">
        Clearing this site’s data erases the library. A backup is one file with the library, its history and its
        settings, but not your music.
      </p>
      <div class="row">
        <Button icon="download" onClick={backUp}>
          Save a backup
        </Button>
        <Button icon="upload" onClick={chooseBackup}>
          Restore…
        </Button>
      </div>
      {canGoBack && (
        <Notice
          actions={
            <>
              <Button small onClick={goBack}>
                Go back to it
              </Button>
              <Button small kind="quiet" onClick={forget}>
                Forget it
              </Button>
            </>
          }
        >
          The library that was last replaced is still kept.
        </Notice>
      )}
    </section>
  );
}
