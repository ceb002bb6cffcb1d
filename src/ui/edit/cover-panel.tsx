import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { CoverEdit, CoverState } from '../../operations/covers/types.js';
import type { Target } from '../../operations/edit/types.js';
import { reasonOf } from '../../util/errors.js';
import { Button } from '../shared/button.js';
import { Checkbox } from '../shared/fields.js';
import { chooseFiles, download } from '../shared/files.js';
import { formatBytes } from '../shared/format.js';
import { Icon } from '../shared/icon.js';
import { Loading, Notice } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { access, readOnlyReason, requireAccess } from '../state/access.js';
import { t, translate } from '../state/language.js';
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
          alt={t('{caption}: the cover', { caption })}
          onLoad={({ currentTarget }) => setSize(`${currentTarget.naturalWidth} × ${currentTarget.naturalHeight}, `)}
        />
      ) : (
        <div>
          <Icon name="image" />
        </div>
      )}
      <figcaption>
        <strong>{caption}</strong> <span class="muted">{image ? size + formatBytes(image.size) : t('No cover')}</span>
      </figcaption>
    </figure>
  );
}

function whereItIsEmbedded({ embedded, looked, tracks: count }: CoverState): string {
  if (embedded === 0) return t('No cover is embedded.');
  if (looked < count) {
    return embedded === looked
      ? t('A cover is embedded in the first {looked, plural, one {# file} other {# files}}.', { looked })
      : t('A cover is embedded in {embedded, number} of the first {looked, plural, one {# file} other {# files}}.', {
          embedded,
          looked,
        });
  }
  return embedded === looked
    ? t('A cover is embedded in {count, plural, one {# file} other {# files}}.', { count })
    : t('A cover is embedded in {embedded, number} of {count, plural, one {# file} other {# files}}.', {
        embedded,
        count,
      });
}

const tagsChoice = ({ image }: CoverEdit, count: number): string =>
  image
    ? t('Embed it in {count, plural, one {# file} other {# files}}', { count })
    : t('Take it out of {count, plural, one {# file} other {# files}}', { count });

const fileChoice = ({ image }: CoverEdit, count: number): string =>
  image
    ? t('Save it as {count, plural, =1 {the album’s cover file} other {the cover file of # albums}}', { count })
    : t('Move {count, plural, =1 {the album’s cover file} other {the cover file of # albums}} to the trash', { count });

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

  if (error) return <Notice tone="error">{translate(reasonOf(error))}</Notice>;
  if (!state) return <Loading />;
  if (access.value === 'none') {
    return (
      <Notice actions={<Button onClick={() => requireAccess('read')}>{t('Allow')}</Button>}>
        {t('Chard needs the folder to show and change covers.')}
      </Notice>
    );
  }
  const { image, file } = state;
  const locked = { small: true, disabled: readOnlyReason.value !== undefined, title: readOnlyReason.value };
  return (
    <>
      <div class="edit-sleeves">
        <Sleeve caption={t('Now')} image={image} />
        {edit && <Sleeve caption={t('After')} image={edit.image} />}
      </div>
      <p class="muted">
        {whereItIsEmbedded(state)}
        {file && ` ${t('The folder has {file}.', { file })}`}
      </p>
      <div class="row">
        <Button icon="upload" {...locked} onClick={async () => choose((await chooseFiles({ accept: 'image/*' }))[0])}>
          {t('Choose an image…')}
        </Button>
        {image && state.wholeAlbums <= 1 && (state.embedded < state.tracks || file) && (
          <Button {...locked} onClick={() => onChange({ image, inTags: true, asFile: false })}>
            {t('Embed this one')}
          </Button>
        )}
        {image && !file && state.wholeAlbums === 1 && (
          <Button {...locked} onClick={() => onChange({ image, inTags: false, asFile: true })}>
            {t('Extract to the folder')}
          </Button>
        )}
        {image && (
          <Button small icon="download" onClick={() => download(file ?? `cover${state.extension}`, image)}>
            {t('Download')}
          </Button>
        )}
        {(image || state.embedded > 0) && (
          <Button icon="trash" {...locked} onClick={() => choose(null)}>
            {t('Remove')}
          </Button>
        )}
      </div>
      {edit ? (
        <div>
          <Checkbox
            label={tagsChoice(edit, state.tracks)}
            value={edit.inTags}
            onChange={(inTags) => onChange({ ...edit, inTags })}
          />
          {hasAlbums && (
            <Checkbox
              label={fileChoice(edit, state.wholeAlbums)}
              value={edit.asFile}
              onChange={(asFile) => onChange({ ...edit, asFile })}
            />
          )}
          <Button small kind="quiet" icon="undo" onClick={() => onChange(undefined)}>
            {t('Keep the cover as it is')}
          </Button>
        </div>
      ) : (
        <small class="muted">{t('You can also paste an image.')}</small>
      )}
    </>
  );
}
