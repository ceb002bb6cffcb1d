import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { ChoiceCard } from '../shared/choice-card.js';
import { Dialog } from '../shared/dialog.js';
import { Notice } from '../shared/states.js';
import { toastOutcome } from '../shared/undo.js';
import { useLoad } from '../shared/use-load.js';
import { access, readOnlyReason, requireAccess } from '../state/access.js';
import { t, translate } from '../state/language.js';
import { selection } from '../state/selection.js';
import { historyService } from './service.js';
import './history.css';

export default function RemoveDialog({ ids, onClose }: { ids: number[]; onClose: () => void }): VNode {
  const [trash, setTrash] = useState(false);
  const looksAtFiles = trash && access.value !== 'none';
  const { data: preview, error } = useLoad(() => historyService.previewRemoval(ids, looksAtFiles), [ids, looksAtFiles]);
  const count = ids.length;
  const unlisted = preview ? preview.tracks + preview.otherFiles - preview.paths.length : 0;

  async function remove(): Promise<void> {
    if (trash && !(await requireAccess())) return;
    onClose();
    selection.value = new Set();
    const outcome = await historyService.remove(ids, trash);
    toastOutcome(
      trash
        ? t('Moved {count, plural, one {# track} other {# tracks}} to the trash', { count })
        : t('Removed {count, plural, one {# track} other {# tracks}} from the library', { count }),
      outcome,
    );
  }

  const actions = (
    <>
      <Button onClick={onClose}>{t('Cancel')}</Button>
      <Button kind={trash ? 'danger' : 'primary'} onClick={remove}>
        {trash ? t('Move to trash') : t('Remove')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={t('Remove {count, plural, one {# track} other {# tracks}}?', { count })}
      onClose={onClose}
      actions={actions}
    >
      <div role="radiogroup" aria-label={t('What happens to the files')} class="choice-cards">
        <ChoiceCard
          name="removal"
          title={t('From the library only')}
          hint={t('The files stay where they are. Scans leave them out until they are changed or moved.')}
          checked={!trash}
          onChoose={() => setTrash(false)}
        />
        <ChoiceCard
          name="removal"
          title={t('Move the files to the trash too')}
          hint={
            readOnlyReason.value ??
            t('With their lyrics, and the covers of emptied albums. They wait until you empty it.')
          }
          checked={trash}
          disabled={readOnlyReason.value !== undefined}
          onChoose={() => setTrash(true)}
        />
      </div>
      {error && <Notice tone="error">{translate(reasonOf(error))}</Notice>}
      {preview?.notes.map((note, n) => (
        <Notice key={n} tone="warning">
          {translate(note)}
        </Notice>
      ))}
      <ul class="plain-list removal-paths" aria-label={t('What is removed')} tabIndex={0}>
        {preview?.paths.map((path, n) => (
          <li key={n}>{path}</li>
        ))}
        {unlisted > 0 && (
          <li class="muted">{t('and {count, plural, one {# more file} other {# more files}}', { count: unlisted })}</li>
        )}
      </ul>
      <p class="muted">{t('Either way, History can undo it.')}</p>
    </Dialog>
  );
}
