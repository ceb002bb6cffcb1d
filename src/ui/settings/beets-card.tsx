import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { BeetsMatch } from '../../operations/transfer/beets-library.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { TextField } from '../shared/fields.js';
import { chooseFiles, download } from '../shared/files.js';
import { Notice } from '../shared/states.js';
import { folder } from '../state/access.js';
import { t } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { transferService } from './services.js';

const PATHS_SHOWN = 100;

function Match({ tracks, albums, matched, unmatched, extra }: BeetsMatch): VNode {
  return (
    <div class="stack">
      <p>
        {t(
          'It has {tracks, plural, one {# track} other {# tracks}} and {albums, plural, one {# album} other {# albums}}. The files of {matched, number} are in “{folder}”. They take its ids, dates and fields. No file is changed.',
          { tracks, albums, matched, folder: folder.value?.name ?? '' },
        )}
      </p>
      {unmatched.length > 0 && (
        <Notice tone="warning">
          {matched === 0 && `${t('Is this the library of another folder?')} `}
          {t('{count, plural, one {# track} other {# tracks}} will be in the library with no file:', {
            count: unmatched.length,
          })}
          <ul class="settings-paths mono" tabIndex={0}>
            {unmatched.slice(0, PATHS_SHOWN).map((path) => (
              <li key={path}>{path}</li>
            ))}
          </ul>
        </Notice>
      )}
      {extra > 0 && (
        <p>
          {t('{count, plural, one {# track} other {# tracks}} that beets does not know will stay.', { count: extra })}
        </p>
      )}
      <p class="muted">
        {t('History starts afresh. The present library is kept, and you can go back to it under Backup.')}
      </p>
    </div>
  );
}

export async function bringInLibrary(file: File): Promise<void> {
  const match = await transferService.previewBeets(file);
  if (
    !(await confirm({
      title: t('Bring in {name}?', { name: file.name }),
      message: <Match {...match} />,
      action: t('Bring in'),
    }))
  )
    return;
  await transferService.bringIn(file);
  toast(t('Brought in {count, plural, one {# track} other {# tracks}} from beets.', { count: match.tracks }));
}

async function chooseLibrary(): Promise<void> {
  const [file] = await chooseFiles();
  if (file) await bringInLibrary(file);
}

export function BeetsCard(known: { directory: string }): VNode {
  const [typed, setTyped] = useState<string>();
  const directory = typed ?? known.directory;
  return (
    <section class="card stack">
      <h2>{t('beets library')}</h2>
      <p class="muted">
        {t('Bring your ratings, dates and other fields over from beets, or take this library back to it.')}
      </p>
      <TextField
        label={t('Where this folder is on your computer')}
        placeholder={t('/home/me/{folder}', { folder: folder.value?.name ?? '' })}
        hint={t('For the export. Without it, paths are relative, which older versions of beets cannot follow.')}
        value={directory}
        onChange={setTyped}
      />
      <div class="row">
        <Button icon="upload" onClick={chooseLibrary}>
          {t('Bring in a library.db…')}
        </Button>
        <Button
          icon="download"
          onClick={async () => download('library.db', await transferService.exportDatabase(directory.trim()))}
        >
          {t('Export library.db')}
        </Button>
      </div>
    </section>
  );
}
