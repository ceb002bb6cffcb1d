import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { countOf, formatNumber } from '../../util/count.js';
import type { BeetsMatch } from '../../operations/transfer/beets-library.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { TextField } from '../shared/fields.js';
import { chooseFiles, download } from '../shared/files.js';
import { Notice } from '../shared/states.js';
import { folder } from '../state/access.js';
import { toast } from '../state/toasts.js';
import { transferService } from './services.js';

const PATHS_SHOWN = 100;

function Match({ tracks, albums, matched, unmatched, extra }: BeetsMatch): VNode {
  return (
    <div class="stack">
      <p>
        It has {countOf(tracks, 'track')} and {countOf(albums, 'album')}. The files of {formatNumber(matched)} are in “
        {folder.value?.name}”. They take its ids, dates and fields. No file is changed.
      </p>
      {unmatched.length > 0 && (
        <Notice tone="warning">
          {matched === 0 && 'Is this the library of another folder? '}
          {countOf(unmatched.length, 'track')} will be in the library with no file:
          <ul class="settings-paths mono" tabIndex={0}>
            {unmatched.slice(0, PATHS_SHOWN).map((path) => (
              <li key={path}>{path}</li>
            ))}
          </ul>
        </Notice>
      )}
      {extra > 0 && <p>{countOf(extra, 'track')} that beets does not know will stay.</p>}
      <p class="muted">History starts afresh. The present library is kept, and you can go back to it under Backup.</p>
    </div>
  );
}

export async function bringInLibrary(file: File): Promise<void> {
  const match = await transferService.previewBeets(file);
  if (!(await confirm({ title: `Bring in ${file.name}?`, message: <Match {...match} />, action: 'Bring in' }))) return;
  await transferService.bringIn(file);
  toast(`Brought in ${countOf(match.tracks, 'track')} from beets.`);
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
      <h2>beets library</h2>
      <p class="muted">Bring your ratings, dates and other fields over from beets, or take this library back to it.</p>
      <TextField
        label="Where this folder is on your computer"
        placeholder={`/home/me/${folder.value?.name}`}
        hint="For the export. Without it, paths are relative, which older versions of beets cannot follow."
        value={directory}
        onChange={setTyped}
      />
      <div class="row">
        <Button icon="upload" onClick={chooseLibrary}>
          Bring in a library.db…
        </Button>
        <Button
          icon="download"
          onClick={async () => download('library.db', await transferService.exportDatabase(directory.trim()))}
        >
          Export library.db
        </Button>
      </div>
    </section>
  );
}
