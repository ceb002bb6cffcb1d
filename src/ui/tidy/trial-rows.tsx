import type { VNode } from 'preact';
import type { FolderTicks, TrialPreview, TrialRow } from '../../hosts/browser/tidy/types.js';
import { Button } from '../shared/button.js';
import { Checkbox } from '../shared/fields.js';
import { t } from '../state/language.js';
import { BeforeAfter, subjectOf } from './change.js';

function Track({ row: { path, changes }, isTried }: { row: TrialRow; isTried: boolean }): VNode {
  return (
    <li>
      <span class="mono">{path}</span>
      <div class="row">
        {changes.map((change) => (
          <span key={subjectOf(change)} class="tidy-tried">
            <small class="muted">{subjectOf(change)}</small>{' '}
            <BeforeAfter before={change.before} after={change.after} isValue />
          </span>
        ))}
        {isTried && changes.length === 0 && <small class="muted">{t('No change')}</small>}
      </div>
    </li>
  );
}

interface Props {
  preview: TrialPreview;
  isTried: boolean;
  ticks: FolderTicks;
  onTick: (ticks: FolderTicks) => void;
}

/** By folder, since a pattern or a code page that mends one may spoil the next. */
export function TrialRows({ preview: { folders, moreFolders, unchanged }, isTried, ticks, onTick }: Props): VNode {
  const { all, except } = ticks;
  const isTicked = (folder: string): boolean => all !== except.includes(folder);
  const toggle = (folder: string): void =>
    onTick({ all, except: except.includes(folder) ? except.filter((other) => other !== folder) : [...except, folder] });
  return (
    <>
      {folders.map(({ folder, tracks, rows }) => (
        <section key={folder}>
          <header class="tidy-trial-folder">
            <Checkbox
              label={
                <>
                  <strong>{folder || t('The music folder')}</strong>{' '}
                  <small class="muted">{t('{count, plural, one {# track} other {# tracks}}', { count: tracks })}</small>
                </>
              }
              value={isTicked(folder)}
              onChange={() => toggle(folder)}
            />
            {folders.length > 1 && (
              <Button small kind="quiet" onClick={() => onTick({ all: false, except: [folder] })}>
                {t('Only this')}
              </Button>
            )}
          </header>
          {isTicked(folder) && (
            <ul class="plain-list">
              {rows.map((row) => (
                <Track key={row.path} row={row} isTried />
              ))}
            </ul>
          )}
        </section>
      ))}
      {moreFolders > 0 && all && (
        <p class="muted">
          {t('And {count, plural, one {# more folder} other {# more folders}}.', { count: moreFolders })}
        </p>
      )}
      <ul class="plain-list">
        {unchanged.map((path) => (
          <Track key={path} row={{ path, changes: [] }} isTried={isTried} />
        ))}
      </ul>
    </>
  );
}
