import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ImportConfig } from '../../config/types.js';
import { countOf } from '../../util/count.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { ErrorState, Loading, Notice } from '../shared/states.js';
import { toastOutcome } from '../shared/undo.js';
import { useLoad } from '../shared/use-load.js';
import { requireAccess } from '../state/access.js';
import { toast } from '../state/toasts.js';
import { EffectView } from './effect.js';
import { importService } from './service.js';

const PAGE = 50;

export function PreviewDialog({ options, onClose }: { options: ImportConfig; onClose: () => void }): VNode {
  const [limit, setLimit] = useState(PAGE);
  const { data: preview, error, reload } = useLoad(() => importService.preview(limit), [limit]);

  const commit = async (): Promise<void> => {
    if (!(await requireAccess())) return;
    onClose();
    const { outcome, albums, singletons, held } = await importService.commit();
    const counts = [albums && countOf(albums, 'album'), singletons && countOf(singletons, 'track')].filter(Boolean);
    if (held[0]) toast(`${countOf(held.length, 'file')} held back. ${held[0]}`, { tone: 'error' });
    toastOutcome(`Imported ${counts.join(' and ')}`, outcome);
  };
  const actions = (
    <>
      <Button onClick={onClose}>Back</Button>
      <Button kind="primary" icon="import" disabled={!preview?.total} onClick={commit}>
        Import
      </Button>
    </>
  );

  return (
    <Dialog title="This is what will happen" wide onClose={onClose} actions={actions}>
      {error && <ErrorState error={error} onRetry={reload} />}
      {!preview && !error && <Loading>Finding covers and destinations…</Loading>}
      {preview && (
        <div class="stack" tabIndex={0} role="group" aria-label="Destinations and tag changes">
          <p class="muted">
            {options.move ? 'New files are moved.' : 'New files are copied, and the originals stay as they are.'}
            {!options.write && ' Tag changes are kept in the library, and not written to the files.'}
          </p>
          {preview.warnings.slice(0, 10).map(({ path, message }, i) => (
            <Notice key={i} tone="warning">
              {path ? `${path}: ${message}` : message}
            </Notice>
          ))}
          {preview.effects.map((effect, i) => (
            <EffectView key={i} effect={effect} heading={effect.title} />
          ))}
          {preview.total > preview.effects.length && (
            <Button onClick={() => setLimit(limit * 4)}>Show more of the {preview.total}</Button>
          )}
        </div>
      )}
    </Dialog>
  );
}
