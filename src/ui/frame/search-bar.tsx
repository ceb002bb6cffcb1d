import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ModelKind } from '../../library/fields.js';
import { QueryEditor } from '../editors/editors.js';
import { Button } from '../shared/button.js';
import { Dialog } from '../shared/dialog.js';
import { TextField } from '../shared/fields.js';
import { Icon } from '../shared/icon.js';
import { savedSearches } from '../state/preferences.js';
import { query, route, setQuery } from '../state/route.js';

export function SearchBar({ kind }: { kind: ModelKind }): VNode {
  const [isSaving, setSaving] = useState(false);
  const label = kind === 'item' ? 'Search tracks' : 'Search albums';
  return (
    <div class="search-bar" role="search">
      <Icon name="search" />
      <QueryEditor
        bare
        role="searchbox"
        kind={kind}
        label={label}
        placeholder={`${label}: any word, or artist:name year:1990..1999`}
        value={query.value}
        onChange={setQuery}
      />
      {query.value ? (
        <>
          <Button kind="quiet" small icon="bookmark" label="Save this search" onClick={() => setSaving(true)} />
          <Button kind="quiet" small icon="close" label="Clear the search" onClick={() => setQuery('')} />
        </>
      ) : (
        <kbd aria-hidden="true">/</kbd>
      )}
      {isSaving && <SaveSearch onClose={() => setSaving(false)} />}
    </div>
  );
}

function SaveSearch({ onClose }: { onClose: () => void }): VNode {
  const [name, setName] = useState('');
  const save = (event: Event): void => {
    event.preventDefault();
    const saved = { name: name.trim() || query.value, screen: route.value.screen, query: query.value };
    savedSearches.value = [...savedSearches.value.filter((other) => other.name !== saved.name), saved];
    onClose();
  };
  return (
    <Dialog
      title="Save this search"
      onClose={onClose}
      actions={
        <Button kind="primary" onClick={save}>
          Save
        </Button>
      }
    >
      <form onSubmit={save}>
        <TextField label="Name" value={name} onChange={setName} placeholder={query.value} autofocus />
      </form>
    </Dialog>
  );
}
