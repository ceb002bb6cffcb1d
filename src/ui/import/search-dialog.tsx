import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ManualSearch } from '../../autotag/look-up.js';
import type { EntryDetail } from '../../importer/views.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { TextField } from '../shared/fields.js';
import { t } from '../state/language.js';
import { attempt } from '../state/toasts.js';

interface SearchDialogProps {
  by: 'name' | 'id';
  entry: EntryDetail;
  onSearch: (search: ManualSearch) => Promise<void>;
  onClose: () => void;
}

export function SearchDialog({ by, entry, onSearch, onClose }: SearchDialogProps): VNode {
  const [artist, setArtist] = useState(entry.credit.artist);
  const [name, setName] = useState(entry.credit.name);
  const [ids, setIds] = useState('');
  const [busy, setBusy] = useState(false);
  const isAlbum = entry.kind === 'album';
  const isEmpty = !(by === 'id' ? ids : artist + name).trim();
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    setBusy(true);
    await attempt(() => onSearch(by === 'id' ? { ids: ids.trim().split(/\s+/) } : { artist, name }));
    setBusy(false);
  };
  return (
    <Dialog title={by === 'id' ? t('Look up an id') : t('Search')} onClose={onClose}>
      <form class="stack" onSubmit={submit}>
        {by === 'id' ? (
          <TextField
            label={isAlbum ? t('Release id or URL') : t('Recording id or URL')}
            value={ids}
            onChange={setIds}
            autofocus
          />
        ) : (
          <>
            <TextField label={t('Artist')} value={artist} onChange={setArtist} autofocus />
            <TextField label={isAlbum ? t('Album') : t('Title')} value={name} onChange={setName} />
          </>
        )}
        <div class="row">
          <Button kind="primary" type="submit" icon="search" disabled={isEmpty || busy}>
            {busy ? t('Looking up…') : t('Look up')}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
