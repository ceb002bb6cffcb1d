import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { CoverEdit, CoverState, Target } from '../../operations/edit/types.js';
import { countOf } from '../../util/count.js';
import { Button } from '../shared/button.js';
import { Checkbox } from '../shared/fields.js';
import { chooseFiles, download } from '../shared/files.js';
import { formatBytes } from '../shared/format.js';
import { Icon } from '../shared/icon.js';
import { Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { access, readOnlyReason, requireAccess } from '../state/access.js';
import { editService } from './service.js';

function Sleeve({ caption, image }: { caption: string; image: Blob | null | undefined }): VNode {
  const [url, setUrl] = useState<string>();
  const [size, setSize] = useState('');
  useEffect(() => {
    const made = image ? URL.createObjectURL(image) : undefined;
    setUrl(made);
    setSize('');
    return () => made && URL.revokeObjectURL(made);
  }, [image]);
  return (
    <figure class="edit-sleeve">
      {url ? (
        <img
          src={url}
          alt={`${caption}: the cover`}
          onLoad={({ currentTarget }) => setSize(`${currentTarget.naturalWidth} × ${currentTarget.naturalHeight}, `)}
        />
      ) : (
        <div>
          <Icon name="image" />
        </div>
      )}
      <figcaption>
        <strong>{caption}</strong> <span class="muted">{image ? size + formatBytes(image.size) : 'No cover'}</span>
      </figcaption>
    </figure>
  );
}

function whereItIs({ embedded, looked, tracks, file }: CoverState): string {
  const among = looked < tracks ? `the first ${looked} files` : countOf(tracks, 'file');
  const inTags =
    embedded === 0
      ? 'No cover is embedded.'
      : `A cover is embedded in ${embedded === looked ? '' : `${embedded} of `}${among}.`;
  return file ? `${inTags} The folder has ${file}.` : inTags;
}

interface CoverPanelProps {
  target: Target;
  edit: CoverEdit | undefined;
  onChange: (edit: CoverEdit | undefined) => void;
}

export function CoverPanel({ target, edit, onChange }: CoverPanelProps): VNode {
  const { data: state, error } = useLoad(() => editService.cover(target), [target, access.value]);
  const hasAlbums = Boolean(state?.wholeAlbums);
  const choose = (image: Blob | null | undefined): void =>
    void (image !== undefined && onChange({ image, inTags: true, asFile: hasAlbums }));
  useEffect(() => {
    const paste = (event: ClipboardEvent): void => choose(event.clipboardData?.files[0]);
    addEventListener('paste', paste);
    return () => removeEventListener('paste', paste);
  }, [hasAlbums]);

  if (error) return <Notice tone="error">{error.message}</Notice>;
  if (!state) return <Loading />;
  if (access.value === 'none') {
    return (
      <Notice actions={<Button onClick={() => requireAccess('read')}>Allow</Button>}>
        Chard needs the folder to show and change covers.
      </Notice>
    );
  }
  const { image, file } = state;
  const locked = { small: true, disabled: readOnlyReason.value !== undefined, title: readOnlyReason.value };
  const coverFile =
    state.wholeAlbums > 1 ? `the cover file of ${countOf(state.wholeAlbums, 'album')}` : 'the album’s cover file';
  const files = countOf(state.tracks, 'file');
  return (
    <>
      <div class="edit-sleeves">
        <Sleeve caption="Now" image={image} />
        {edit && <Sleeve caption="After" image={edit.image} />}
      </div>
      <p class="muted">{whereItIs(state)}</p>
      <div class="row">
        <Button icon="upload" {...locked} onClick={async () => choose((await chooseFiles({ accept: 'image/*' }))[0])}>
          Choose an image…
        </Button>
        {image && state.wholeAlbums <= 1 && (state.embedded < state.tracks || file) && (
          <Button {...locked} onClick={() => onChange({ image, inTags: true, asFile: false })}>
            Embed this one
          </Button>
        )}
        {image && !file && state.wholeAlbums === 1 && (
          <Button {...locked} onClick={() => onChange({ image, inTags: false, asFile: true })}>
            Extract to the folder
          </Button>
        )}
        {image && (
          <Button small icon="download" onClick={() => download(file ?? `cover${state.extension}`, image)}>
            Download
          </Button>
        )}
        {(image || state.embedded > 0) && (
          <Button icon="trash" {...locked} onClick={() => choose(null)}>
            Remove
          </Button>
        )}
      </div>
      {edit ? (
        <div>
          <Checkbox
            label={edit.image ? `Embed it in ${files}` : `Take it out of ${files}`}
            value={edit.inTags}
            onChange={(inTags) => onChange({ ...edit, inTags })}
          />
          {hasAlbums && (
            <Checkbox
              label={edit.image ? `Save it as ${coverFile}` : `Move ${coverFile} to the trash`}
              value={edit.asFile}
              onChange={(asFile) => onChange({ ...edit, asFile })}
            />
          )}
          <Button small kind="quiet" icon="undo" onClick={() => onChange(undefined)}>
            Keep the cover as it is
          </Button>
        </div>
      ) : (
        <small class="muted">You can also paste an image.</small>
      )}
    </>
  );
}
