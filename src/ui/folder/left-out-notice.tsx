import type { VNode } from 'preact';
import { countOf } from '../../util/count.js';
import { Button } from '../shared/button.js';
import { Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { folder } from '../state/access.js';
import { preference } from '../state/preferences.js';
import { navigate } from '../state/route.js';
import { folderService } from './service.js';

/** By folder, the text that was dismissed: other news shows again. */
const dismissed = preference<Readonly<Record<string, string>>>('dismissed', {});

/** Says that the list of tracks is not, or may not be, all the music in the folder. */
export function LeftOutNotice(): VNode | null {
  const { data } = useLoad(() => folderService.report(), []);
  if (!data?.scan || !folder.value) return null;
  const { id, kind } = folder.value;
  const { scan, hidden } = data;
  const findings = [
    hidden?.length && `At the last check, the browser hid ${countOf(hidden.length, 'music file')} from Chard.`,
    scan.problems.length && `${countOf(scan.problems.length, 'file')} could not be read.`,
    scan.unseen.length && `${countOf(scan.unseen.length, 'track')} can no longer be seen on disk.`,
    scan.dismissed.length &&
      `Scans leave out ${countOf(scan.dismissed.length, 'file')} that you removed from the library.`,
    scan.cancelled && 'The last scan was stopped before its end.',
  ].filter(Boolean);
  const isUnchecked = kind === 'disk' && !hidden;
  const text = [
    ...findings,
    ...(isUnchecked ? ['The browser may be hiding names like “R.E.M.” or “What?.mp3”.'] : []),
  ].join(' ');
  if (!text || dismissed.value[id] === text) return null;
  const actions = (
    <>
      <Button small onClick={() => navigate('files')}>
        {findings.length > 0 ? 'See which' : 'Check'}
      </Button>
      <Button
        small
        kind="quiet"
        icon="close"
        label="Hide this notice"
        onClick={() => (dismissed.value = { ...dismissed.value, [id]: text })}
      />
    </>
  );
  return (
    <Notice tone={findings.length > 0 ? 'warning' : 'info'} actions={actions}>
      {text}
    </Notice>
  );
}
