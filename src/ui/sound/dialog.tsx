import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PlayerService } from '../../hosts/browser/services/player.js';
import { Button } from '../shared/button.js';
import { ask, Dialog } from '../shared/dialog.js';
import { useLoad } from '../shared/use-load.js';
import { requireAccess } from '../state/access.js';
import { t } from '../state/language.js';
import { service } from '../state/worker.js';
import SoundDetails from './details.js';

const tracks = service<PlayerService>('player');

/** Shows the tracks one at a time. */
export async function showSound(ids: number[]): Promise<void> {
  if (await requireAccess('read')) void ask<void>((close) => <SoundDialog ids={ids} onClose={close} />);
}

function SoundDialog({ ids, onClose }: { ids: number[]; onClose: () => void }): VNode {
  const [index, setIndex] = useState(0);
  const id = ids[index]!;
  const { data: [track] = [] } = useLoad(() => tracks.describe([id]), [id]);
  const step = (by: number): void => setIndex((index + by + ids.length) % ids.length);
  const actions = ids.length > 1 && (
    <>
      <span class="grow muted">{t('{place, number} of {count, number}', { place: index + 1, count: ids.length })}</span>
      <Button icon="left" label={t('Previous track')} onClick={() => step(-1)} />
      <Button icon="right" label={t('Next track')} onClick={() => step(1)} />
    </>
  );
  return (
    <Dialog wide title={t('The sound of “{title}”', { title: track?.title ?? '' })} onClose={onClose} actions={actions}>
      <SoundDetails key={id} id={id} />
    </Dialog>
  );
}
