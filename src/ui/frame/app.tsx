import type { VNode } from 'preact';
import { closeFolder, openFailure, openStored, recentFolders } from '../folder/open.js';
import { Button } from '../shared/button.js';
import { EmptyState, Loading } from '../shared/states.js';
import { Toasts } from '../shared/toasts.js';
import { messageOf } from '../../util/errors.js';
import { folder } from '../state/access.js';
import { generation, status } from '../state/worker.js';
import { Welcome } from '../welcome/welcome.js';
import { ConsentDialog } from './consent-dialog.js';
import { DropTarget } from './drop-target.js';
import { Workbench } from './workbench.js';

export function App(): VNode {
  return (
    <>
      <Content />
      <Toasts />
      <ConsentDialog />
      <DropTarget />
    </>
  );
}

function Content(): VNode {
  const chosen = folder.value;
  if (!chosen) return recentFolders.value ? <Welcome /> : <Loading />;
  if (status.value === 'open') return <Workbench key={generation.value} />;
  const actions = (text: string, takeOver: boolean): VNode => (
    <>
      <Button kind="primary" onClick={() => openStored(chosen, takeOver)}>
        {text}
      </Button>
      <Button onClick={closeFolder}>Choose another folder</Button>
    </>
  );
  return (
    <main class="interlude">
      {openFailure.value ? (
        <EmptyState icon="warning" title={`“${chosen.name}” could not be opened`} actions={actions('Try again', false)}>
          <p role="alert">{messageOf(openFailure.value)}</p>
        </EmptyState>
      ) : status.value === 'elsewhere' ? (
        <EmptyState
          icon="lock"
          title={`“${chosen.name}” is open in another tab`}
          actions={actions('Use it here', true)}
        >
          One tab at a time works on a library. The other will stop its work and save first.
        </EmptyState>
      ) : (
        <Loading>Opening “{chosen.name}”…</Loading>
      )}
    </main>
  );
}
