import './edit.css';
import { render, type VNode } from 'preact';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Difference } from '../shared/difference.js';
import { Loading, Notice } from '../shared/states.js';
import { toastOutcome } from '../shared/undo.js';
import { useLoad } from '../shared/use-load.js';
import { requireAccess } from '../state/access.js';
import { t, translate } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { editService } from './service.js';

function MoveOffer({ ids, onClose }: { ids: number[]; onClose: () => void }): VNode {
  const { data: offer, error } = useLoad(() => editService.previewMoves(ids), [ids]);
  const count = offer?.count ?? ids.length;

  async function move(): Promise<void> {
    if (!(await requireAccess())) return;
    onClose();
    toastOutcome(t('Moved {count, plural, one {# file} other {# files}}', { count }), await editService.move(ids));
  }

  const actions = (
    <>
      <Button onClick={onClose} autofocus>
        {t('Not now')}
      </Button>
      <Button kind="primary" disabled={!offer?.count} onClick={move}>
        {t('Move {count, plural, one {# file} other {# files}}', { count })}
      </Button>
    </>
  );
  return (
    <Dialog wide title={t('Move the files to match?')} onClose={onClose} actions={actions}>
      <p class="muted">{t('The edit is saved. By your folder layout, it gives these files new names.')}</p>
      {error && <Notice tone="error">{translate(reasonOf(error))}</Notice>}
      {offer?.notes.map((note) => (
        <Notice key={note.message} tone={note.level === 'info' ? 'info' : 'warning'}>
          {translate(note)}
        </Notice>
      ))}
      {!offer && !error && <Loading />}
      <ul class="plain-list edit-moves" aria-label={t('Moves')} tabIndex={0}>
        {offer?.moves.map(({ from, to }) => (
          <li key={from}>
            <Difference before={from} after={to} side="before" />
            <span>
              <span class="muted">→ </span>
              <Difference before={from} after={to} side="after" />
            </span>
          </li>
        ))}
        {offer && offer.count > offer.moves.length && (
          <li class="muted">
            {t('and {count, plural, one {# more file} other {# more files}}', { count: count - offer.moves.length })}
          </li>
        )}
      </ul>
    </Dialog>
  );
}

/** It has a root of its own, since the editor that calls it has closed by then. */
export function offerMoves(ids: number[]): void {
  if (ids.length === 0) return;
  const holder = document.body.appendChild(document.createElement('div'));
  const close = (): void => {
    render(null, holder);
    holder.remove();
  };
  render(<MoveOffer ids={ids} onClose={close} />, holder);
}

/** For a user who has gone on to something else, which a dialog would interrupt. */
export function mentionMoves(ids: number[]): void {
  const count = ids.length;
  if (count === 0) return;
  toast(t('Your folder layout now has a new name for {count, plural, one {# file} other {# files}}', { count }), {
    action: { label: t('Move…'), run: () => offerMoves(ids) },
  });
}
