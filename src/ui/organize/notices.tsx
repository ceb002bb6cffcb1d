import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Summary } from '../../hosts/browser/organize/types.js';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { Notice } from '../shared/states.js';
import { readOnlyReason } from '../state/access.js';
import { rich, t, translate } from '../state/language.js';
import { PrivateFilesReminder } from './private-files.js';
import { holdGarbled, holdUntitled, numberCollisions } from './rules.js';
import type { Preview } from './use-preview.js';

interface Props {
  preview: Preview;
  onShowHeld: () => void;
  onTidyHeld: () => Promise<void>;
}

/** What stands in the way of the plan, each with its remedy. */
export function Notices({ preview, onShowHeld, onTidyHeld }: Props): VNode {
  const { summary, error, diskProblem } = preview;
  const chosen = [
    numberCollisions.value && t('Clashing names get a number, as in Title.1.mp3.'),
    !holdUntitled.value && t('Tracks with no title move too.'),
    !holdGarbled.value && t('Tracks with garbled tags move too.'),
  ].filter(Boolean);
  const holdBack = (): void => {
    numberCollisions.value = false;
    holdUntitled.value = true;
    holdGarbled.value = true;
  };
  return (
    <>
      {readOnlyReason.value && (
        <Notice>
          {rich('<strong>Apply is off.</strong> {reason} You can still save the plan as CSV.', {
            reason: readOnlyReason.value,
          })}
        </Notice>
      )}
      {error && <Notice tone="error">{translate(reasonOf(error))}</Notice>}
      {diskProblem && (
        <Notice tone="warning">{t('The preview is not complete. {reason}', { reason: diskProblem })}</Notice>
      )}
      {!!summary?.counts.held && !error && <HeldBack summary={summary} onShow={onShowHeld} onTidy={onTidyHeld} />}
      {chosen.length > 0 && (
        <Notice
          actions={
            <Button small onClick={holdBack}>
              {t('Hold them back')}
            </Button>
          }
        >
          {chosen.join(' ')}
        </Notice>
      )}
    </>
  );
}

/** One cause is told in one sentence. With several, each says how many tracks it holds. */
function whyHeld({ counts: { held: count }, clashes, untitled, garbled }: Summary): ComponentChildren {
  const others = count - clashes - untitled - garbled;
  if (clashes === count)
    return rich(
      '{count, plural, one {<strong># track is held back:</strong> it would} other {<strong># tracks are held back:</strong> they would}} take a name that another file has or gets.',
      { count },
    );
  if (untitled === count)
    return rich(
      '{count, plural, one {<strong># track is held back:</strong> it has} other {<strong># tracks are held back:</strong> they have}} no title.',
      { count },
    );
  if (garbled === count)
    return rich(
      '{count, plural, one {<strong># track is held back:</strong> its} other {<strong># tracks are held back:</strong> their}} tags look garbled.',
      { count },
    );
  if (others === count)
    return rich(
      '{count, plural, one {<strong># track is held back:</strong> it could} other {<strong># tracks are held back:</strong> they could}} not be given a name.',
      { count },
    );
  const causes = [
    clashes && t('{count, number} would take a name that another file has or gets.', { count: clashes }),
    untitled && t('{count, plural, one {# has} other {# have}} no title.', { count: untitled }),
    garbled && t('{count, plural, one {# has} other {# have}} garbled tags.', { count: garbled }),
    others && t('{count, number} could not be given a name.', { count: others }),
  ];
  return rich('<strong>{count, plural, one {# track is} other {# tracks are}} held back:</strong> {causes}', {
    count,
    causes: causes.filter(Boolean).join(' '),
  });
}

function HeldBack({ summary, onShow, onTidy }: { summary: Summary; onShow: () => void; onTidy: () => unknown }): VNode {
  const {
    counts: { held: count },
    clashes,
    untitled,
    garbled,
  } = summary;
  const actions = (
    <>
      <Button small kind="primary" icon="tidy" onClick={onTidy}>
        {t('{count, plural, one {Tidy it} other {Tidy them}}', { count })}
      </Button>
      <Button small onClick={onShow}>
        {t('{count, plural, one {Show it} other {Show them}}', { count })}
      </Button>
      {clashes > 0 && !numberCollisions.value && (
        <Button small onClick={() => (numberCollisions.value = true)}>
          {clashes === count
            ? t('{count, plural, one {Number it} other {Number them}}', { count })
            : t('Number the clashes')}
        </Button>
      )}
      {untitled > 0 && (
        <Button small onClick={() => (holdUntitled.value = false)}>
          {untitled === count
            ? t('{count, plural, one {Move it anyway} other {Move them anyway}}', { count })
            : t('Move the untitled anyway')}
        </Button>
      )}
      {garbled > 0 && (
        <Button small onClick={() => (holdGarbled.value = false)}>
          {garbled === count
            ? t('{count, plural, one {Move it anyway} other {Move them anyway}}', { count })
            : t('Move the garbled anyway')}
        </Button>
      )}
    </>
  );
  return (
    <Notice tone="warning" actions={actions}>
      {whyHeld(summary)}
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
        <Button kind="quiet" small icon="search" title={t('Apply does this too')} onClick={lookAtDisk}>
          {t('Look for covers and other files')}
        </Button>
      )}
      {emptiedFolders > 0 && (
        <small>
          {t('{count, plural, one {# emptied folder} other {# emptied folders}} will go', { count: emptiedFolders })}
        </small>
      )}
      {noteCount > 0 && (
        <Button kind="quiet" small icon="info" onClick={() => setOpen(true)}>
          {t('{count, plural, one {# note} other {# notes}} on other files', { count: noteCount })}
        </Button>
      )}
      <PrivateFilesReminder />
      {isOpen && (
        <Dialog title={t('Notes on other files')} wide onClose={() => setOpen(false)}>
          <ul class="rivals" tabIndex={0}>
            {notes.map((note) => (
              <li key={note.message}>{translate(note)}</li>
            ))}
          </ul>
          {noteCount > notes.length && (
            <p class="muted">
              {t('And {count, plural, one {# more note} other {# more notes}}.', { count: noteCount - notes.length })}
            </p>
          )}
        </Dialog>
      )}
    </div>
  );
}
