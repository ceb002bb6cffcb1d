import type { VNode } from 'preact';
import { closeFolder, openFailure, openStored, recentFolders } from '../folder/open.js';
import { Button } from '../shared/button.js';
import { EmptyState, Loading } from '../shared/states.js';
import { Toasts } from '../shared/toasts.js';
import { reasonOf } from '../../util/errors.js';
import { folder } from '../state/access.js';
import { t, translate } from '../state/language.js';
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
      <Button onClick={closeFolder}>{t('Choose another folder')}</Button>
    </>
  );
  return (
    <main class="interlude">
      {openFailure.value ? (
        <EmptyState
          icon="warning"
          title={t('“{name}” could not be opened', { name: chosen.name })}
          actions={actions(t('Try again'), false)}
        >
          <p role="alert">{translate(reasonOf(openFailure.value))}</p>
        </EmptyState>
      ) : status.value === 'elsewhere' ? (
        <EmptyState
          icon="lock"
          title={t('“{name}” is open in another tab', { name: chosen.name })}
          actions={actions(t('Use it here'), true)}
        >
          {t('One tab at a time works on a library. The other will stop its work and save first.')}
        </EmptyState>
      ) : (
        <Loading>{t('Opening “{name}”…', { name: chosen.name })}</Loading>
      )}
    </main>
  );
}
