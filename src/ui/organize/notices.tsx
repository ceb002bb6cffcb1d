import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { countOf } from '../shared/format.js';
import { Notice } from '../shared/states.js';
import { readOnlyReason } from '../state/access.js';
import { numberCollisions } from './rules.js';
import type { Preview } from './use-preview.js';

/** What stands in the way of the plan, each with its remedy. */
export function Notices({ preview, onShowHeld }: { preview: Preview; onShowHeld: () => void }): VNode {
  const { summary, error, diskProblem } = preview;
  const held = summary?.counts.held ?? 0;
  const offersNumbers = !!summary?.clashes && !numberCollisions.value;
  const number = (isOn: boolean) => (): void => void (numberCollisions.value = isOn);
  return (
    <>
      {readOnlyReason.value && (
        <Notice>
          <strong>Apply is off.</strong> {readOnlyReason.value} You can still save the plan as CSV.
        </Notice>
      )}
      {error && <Notice tone="error">{error.message}</Notice>}
      {diskProblem && <Notice tone="warning">The preview is not complete. {diskProblem}</Notice>}
      {held > 0 && !error && (
        <Notice
          tone="warning"
          actions={
            <>
              <Button small onClick={onShowHeld}>
                Show {held === 1 ? 'it' : 'them'}
              </Button>
              {offersNumbers && (
                <Button small onClick={number(true)}>
                  Number {held === 1 ? 'it' : 'them'}
                </Button>
              )}
            </>
          }
        >
          <strong>
            {countOf(held, 'track')} {held === 1 ? 'is' : 'are'} held back.
          </strong>{' '}
          {offersNumbers
            ? 'A name can belong to one file only, and nothing is ever overwritten.'
            : 'The rest can move all the same.'}
        </Notice>
      )}
      {numberCollisions.value && (
        <Notice
          actions={
            <Button small onClick={number(false)}>
              Hold them back
            </Button>
          }
        >
          Tracks whose name is in use get a number, as in <code>Title.1.mp3</code>.
        </Notice>
      )}
    </>
  );
}

/** What the look at the disk found about folders, and about files that stay behind. */
export function DiskNotes({ preview: { summary } }: { preview: Preview }): VNode | null {
  const [isOpen, setOpen] = useState(false);
  const { notes = [], noteCount = 0, emptiedFolders = 0 } = summary?.disk ?? {};
  return (
    <div class="disk-notes row muted">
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
