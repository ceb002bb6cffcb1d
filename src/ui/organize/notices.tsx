import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Summary } from '../../operations/organize/types.js';
import { countOf, formatNumber } from '../../util/count.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Notice } from '../shared/states.js';
import { readOnlyReason } from '../state/access.js';
import { holdUntitled, numberCollisions } from './rules.js';
import type { Preview } from './use-preview.js';

/** What stands in the way of the plan, each with its remedy. */
export function Notices({ preview, onShowHeld }: { preview: Preview; onShowHeld: () => void }): VNode {
  const { summary, error, diskProblem } = preview;
  const chosen = [
    numberCollisions.value && 'Clashing names get a number, as in Title.1.mp3.',
    !holdUntitled.value && 'Tracks with no title move too.',
  ].filter(Boolean);
  const holdBack = (): void => {
    numberCollisions.value = false;
    holdUntitled.value = true;
  };
  return (
    <>
      {readOnlyReason.value && (
        <Notice>
          <strong>Apply is off.</strong> {readOnlyReason.value} You can still save the plan as CSV.
        </Notice>
      )}
      {error && <Notice tone="error">{error.message}</Notice>}
      {diskProblem && <Notice tone="warning">The preview is not complete. {diskProblem}</Notice>}
      {!!summary?.counts.held && !error && <HeldBack summary={summary} onShow={onShowHeld} />}
      {chosen.length > 0 && (
        <Notice
          actions={
            <Button small onClick={holdBack}>
              Hold them back
            </Button>
          }
        >
          {chosen.join(' ')}
        </Notice>
      )}
    </>
  );
}

function HeldBack({ summary: { counts, clashes, untitled }, onShow }: { summary: Summary; onShow: () => void }): VNode {
  const them = (count: number): string => (count === 1 ? 'it' : 'them');
  const others = counts.held - clashes - untitled;
  const who = (count: number): string => (count < counts.held ? formatNumber(count) : count === 1 ? 'it' : 'they');
  const causes = [
    clashes && `${who(clashes)} would take a name that another file has or gets`,
    untitled && `${who(untitled)} ${untitled === 1 ? 'has' : 'have'} no title`,
    others && `${who(others)} could not be given a name`,
  ];
  const actions = (
    <>
      <Button small onClick={onShow}>
        Show {them(counts.held)}
      </Button>
      {clashes > 0 && !numberCollisions.value && (
        <Button small onClick={() => (numberCollisions.value = true)}>
          Number {clashes === counts.held ? them(clashes) : 'the clashes'}
        </Button>
      )}
      {untitled > 0 && (
        <Button small onClick={() => (holdUntitled.value = false)}>
          Move {untitled === counts.held ? them(untitled) : 'the untitled'} anyway
        </Button>
      )}
    </>
  );
  return (
    <Notice tone="warning" actions={actions}>
      <strong>{countOf(counts.held, 'track is', 'tracks are')} held back:</strong>{' '}
      {causes.filter(Boolean).join(', and ')}.
    </Notice>
  );
}

/** What the look at the disk found about folders, and about files that stay behind. */
export function DiskNotes({ preview: { summary, lookAtDisk } }: { preview: Preview }): VNode | null {
  const [isOpen, setOpen] = useState(false);
  const { notes = [], noteCount = 0, emptiedFolders = 0 } = summary?.disk ?? {};
  return (
    <div class="disk-notes row muted">
      {lookAtDisk && (
        <Button kind="quiet" small icon="search" title="Apply does this too" onClick={lookAtDisk}>
          Look for covers and other files
        </Button>
      )}
      {emptiedFolders > 0 && <small>{countOf(emptiedFolders, 'emptied folder')} will go</small>}
      {noteCount > 0 && (
        <Button kind="quiet" small icon="info" onClick={() => setOpen(true)}>
          {countOf(noteCount, 'note')} on other files
        </Button>
      )}
      {isOpen && (
        <Dialog title="Notes on other files" wide onClose={() => setOpen(false)}>
          <ul class="rivals" tabIndex={0}>
            {notes.map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
          {noteCount > notes.length && <p class="muted">And {countOf(noteCount - notes.length, 'more note')}.</p>}
        </Dialog>
      )}
    </div>
  );
}
