import type { VNode } from 'preact';
import { regainAccess } from '../folder/open.js';
import { folderService } from '../folder/service.js';
import { Button } from '../shared/button.js';
import { Notice } from '../shared/states.js';
import { access, folder } from '../state/access.js';
import { job, saveFailure } from '../state/worker.js';
import { takeUpdate } from './update.js';

export function UpdateOffer(): VNode | null {
  if (!takeUpdate.value || job.value || saveFailure.value) return null;
  const actions = (
    <>
      <Button small kind="primary" onClick={takeUpdate.value}>
        Update now
      </Button>
      <Button small kind="quiet" onClick={() => (takeUpdate.value = undefined)}>
        Later
      </Button>
    </>
  );
  return (
    <Notice tone="success" actions={actions}>
      A new version of Chard is ready.
    </Notice>
  );
}

export function Banners(): VNode {
  return (
    <div class="banners">
      {saveFailure.value && (
        <Notice
          tone="error"
          actions={
            <Button small onClick={() => folderService.save()}>
              Save again
            </Button>
          }
        >
          {saveFailure.value} What was saved before is safe.
        </Notice>
      )}
      {access.value === 'none' && (
        <Notice
          actions={
            <Button small kind="primary" onClick={regainAccess}>
              {folder.value?.kind === 'listed' ? 'Choose it again' : 'Allow access'}
            </Button>
          }
        >
          You can search and preview now. To reach the files in “{folder.value?.name}”, the browser needs your
          permission again.
        </Notice>
      )}
      <UpdateOffer />
    </div>
  );
}
