import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ImportState } from '../../hosts/browser/services/import.js';
import { toMessage } from '../../i18n/message.js';
import { about } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { ErrorState, Loading, Notice } from '../shared/states.js';
import { toastOutcome } from '../shared/undo.js';
import { useLoad } from '../shared/use-load.js';
import { requireAccess } from '../state/access.js';
import { t, translate } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { lookForLead } from '../tidy/lead.js';
import { tidyTracks } from '../tidy/scope.js';
import { tidyService } from '../tidy/service.js';
import { EffectView } from './effect.js';
import { LeftBehind } from './left-behind.js';
import { importService } from './service.js';

const PAGE = 50;

function describeImported(albums: number, tracks: number): string {
  if (!tracks) return t('Imported {albums, plural, one {# album} other {# albums}}', { albums });
  if (!albums) return t('Imported {tracks, plural, one {# track} other {# tracks}}', { tracks });
  return t(
    'Imported {albums, plural, one {# album} other {# albums}} and {tracks, plural, one {# track} other {# tracks}}',
    { albums, tracks },
  );
}

export function PreviewDialog({
  state: { options, moves },
  onClose,
}: {
  state: ImportState;
  onClose: () => void;
}): VNode {
  const [limit, setLimit] = useState(PAGE);
  const { data: preview, error, reload } = useLoad(() => importService.preview(limit), [limit]);

  const commit = async (): Promise<void> => {
    if (!(await requireAccess())) return;
    onClose();
    const { outcome, albums, singletons, held, heldPaths } = await importService.commit();
    const known = heldPaths.length > 0 ? await tidyService.idsAt(heldPaths) : [];
    if (held[0])
      toast(
        t('{count, plural, one {# file} other {# files}} held back. {reason}', { count: held.length, reason: held[0] }),
        { tone: 'error', action: known.length > 0 ? { label: t('Tidy'), run: () => tidyTracks(known) } : undefined },
      );
    if (albums + singletons > 0) lookForLead();
    toastOutcome(describeImported(albums, singletons), outcome);
  };
  const actions = (
    <>
      <Button onClick={onClose}>{t('Back')}</Button>
      <Button kind="primary" icon="import" disabled={!preview?.total} onClick={commit}>
        {t('Import')}
      </Button>
    </>
  );

  return (
    <Dialog title={t('This is what will happen')} wide onClose={onClose} actions={actions}>
      {error && <ErrorState error={error} onRetry={reload} />}
      {!preview && !error && <Loading>{t('Finding covers and destinations…')}</Loading>}
      {preview && (
        <div class="stack" tabIndex={0} role="group" aria-label={t('Destinations and tag changes')}>
          <p class="muted">
            {moves
              ? t(
                  'New files are moved. Originals from another folder wait in a hidden trash there, until you delete them in Import.',
                )
              : t('New files are copied, and the originals stay as they are.')}
            {!options.write && <> {t('Tag changes are kept in the library, and not written to the files.')}</>}
          </p>
          {preview.warnings.slice(0, 10).map((note, i) => (
            <Notice key={i} tone="warning">
              {translate(note.path ? about(note.path, toMessage(note)) : note)}
            </Notice>
          ))}
          <LeftBehind groups={preview.left} />
          {preview.effects.map((effect, i) => (
            <EffectView key={i} effect={effect} heading={effect.title || t('Untitled')} />
          ))}
          {preview.total > preview.effects.length && (
            <Button onClick={() => setLimit(limit * 4)}>
              {t('Show more of the {count, number}', { count: preview.total })}
            </Button>
          )}
        </div>
      )}
    </Dialog>
  );
}
