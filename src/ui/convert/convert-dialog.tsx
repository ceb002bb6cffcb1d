import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FormatChoice } from '../../hosts/browser/convert-choice.js';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { ChoiceCard } from '../shared/choice-card.js';
import { Dialog } from '../shared/dialog.js';
import { Notice } from '../shared/states.js';
import { toastProblems } from '../shared/toast-problems.js';
import { toastOutcome } from '../shared/undo.js';
import { useLoad } from '../shared/use-load.js';
import { readOnlyReason, requireAccess } from '../state/access.js';
import { t, translate } from '../state/language.js';
import { preference } from '../state/preferences.js';
import { toast } from '../state/toasts.js';
import { FIRST_CHOICE, FormatFields } from './format-fields.js';
import { canPickFolders, convertService, pickFolder } from './service.js';
import './convert.css';

const lastChoice = preference<FormatChoice>('convert', FIRST_CHOICE);

export function ConvertDialog({ ids, onClose }: { ids: number[]; onClose: () => void }): VNode {
  const [replaces, setReplaces] = useState(false);
  const { data: offers = [], error: offerError } = useLoad(() => convertService.formats(), []);
  const offer = offers.find(({ id }) => id === lastChoice.value.format);
  // The config may have lost the format that was chosen last.
  const choice = offer || offers.length === 0 ? lastChoice.value : FIRST_CHOICE;
  const { data: count, error: countError } = useLoad(() => convertService.count(ids, choice), [choice]);
  const error = offerError ?? (offer?.obstacle ? undefined : countError);
  const rest = ids.length - (count ?? 0);
  const isLossy = offer && (offer.isOwn || offer.bitrates.length > 0);
  const isOff =
    !!error || !!offer?.obstacle || readOnlyReason.value !== undefined || (replaces ? !count : !canPickFolders());

  async function convert(): Promise<void> {
    // The picker needs the click, so it comes first.
    const folder = replaces ? undefined : await pickFolder('convert');
    if ((!replaces && !folder) || !(await requireAccess(replaces ? 'write' : 'read'))) return;
    onClose();
    const outcome = await convertService.convert(ids, choice, folder);
    const { summary, problems, warnings, done, cancelled } = outcome;
    if (done > 0 || cancelled) toastOutcome(summary, { ...outcome, problems: [] });
    else if (problems.length === 0) toast(summary);
    toastProblems(t('Convert'), warnings);
    toastProblems(t('Convert'), problems, 'error');
  }

  const actions = (
    <>
      <Button onClick={onClose}>{t('Cancel')}</Button>
      <Button kind="primary" disabled={isOff} onClick={convert}>
        {replaces ? t('Convert') : t('Choose a folder and convert')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={t('Convert {count, plural, one {# track} other {# tracks}}', { count: ids.length })}
      onClose={onClose}
      actions={actions}
    >
      <FormatFields offers={offers} choice={choice} onChange={(chosen) => (lastChoice.value = chosen)} />
      <div role="radiogroup" aria-label={t('Where to')} class="choice-cards">
        <ChoiceCard
          name="convert-place"
          title={t('Copies in another folder')}
          hint={t(
            'With their tags and covers. Your library stays as it is, and files that are there already are skipped.',
          )}
          checked={!replaces}
          disabled={!canPickFolders()}
          onChoose={() => setReplaces(false)}
        />
        <ChoiceCard
          name="convert-place"
          title={t('In place of the originals')}
          hint={t('Each original goes to the trash once its new file has been checked. Playlists follow.')}
          checked={replaces}
          disabled={readOnlyReason.value !== undefined}
          onChoose={() => setReplaces(true)}
        />
      </div>
      {readOnlyReason.value && <Notice tone="warning">{readOnlyReason.value}</Notice>}
      {replaces && isLossy && !!count && (
        <Notice tone="warning">{t('Once you empty the trash, the quality of the originals is gone for good.')}</Notice>
      )}
      {count === 0 && choice.keepsLossy && (
        <Notice>
          {t('These tracks are lossy, or in this format already. To convert lossy files too, untick the box above.')}
        </Notice>
      )}
      {error && <Notice tone="error">{translate(reasonOf(error))}</Notice>}
      <p class="muted" role="status">
        {count !== undefined &&
          (replaces
            ? t('{count, number} to convert, {rest, number} left as they are. History can undo it.', { count, rest })
            : t('{count, number} to convert, {rest, number} to copy as they are. History can undo it.', {
                count,
                rest,
              }))}
      </p>
    </Dialog>
  );
}
