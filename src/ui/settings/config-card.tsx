import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Settings } from '../../hosts/browser/services/settings.js';
import type { Message } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { ConfigEditor } from '../editors/editors.js';
import { Button } from '../shared/button.js';
import { chooseFiles, download } from '../shared/files.js';
import { Notice } from '../shared/states.js';
import { folder } from '../state/access.js';
import { rich, t, translate } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { settingsService } from './services.js';

const EXAMPLE = `plugins: the
paths:
  default: "%the{$albumartist}/$album/$track $title"`;

/** What is typed and not yet saved. It outlives the screen, so that a look at the tracks does not lose it. */
const draft = signal<{ folderId: string | undefined; text: string; error?: Message } | undefined>();

const type = (text: string, error?: Message): void => void (draft.value = { folderId: folder.value?.id, text, error });

/** A config that is refused stays in the editor, with the reason. */
async function save(text: string, done: string): Promise<void> {
  const before = (await settingsService.read()).text;
  try {
    await settingsService.save(text);
  } catch (cause) {
    return type(text, reasonOf(cause));
  }
  draft.value = undefined;
  toast(done, { action: { label: t('Undo'), run: () => settingsService.save(before) } });
}

export async function takeConfig(file: File): Promise<void> {
  await save(await settingsService.textOf(file), t("{name} is now this folder's config.", { name: file.name }));
}

async function openConfig(): Promise<void> {
  const [file] = await chooseFiles();
  if (file) await takeConfig(file);
}

async function addIncludes(): Promise<void> {
  for (const file of await chooseFiles({ multiple: true })) {
    await settingsService.setInclude(file.name, await settingsService.textOf(file));
  }
}

function Includes({ names }: { names: string[] }): VNode {
  return (
    <div class="row">
      <span class="muted">{t('Included files:')}</span>
      {names.map((name) => (
        <Button
          key={name}
          small
          icon="close"
          label={t('Remove {name}', { name })}
          onClick={() => settingsService.setInclude(name)}
        >
          {name}
        </Button>
      ))}
      <Button small icon="plus" onClick={addIncludes}>
        {t('Add an included file…')}
      </Button>
    </div>
  );
}

export function ConfigCard({ settings }: { settings: Settings }): VNode {
  const own = draft.value?.folderId === folder.value?.id ? draft.value : undefined;
  const text = own?.text ?? settings.text;
  const isEdited = text !== settings.text;
  return (
    <section class="card stack">
      <h2>{t('Config')}</h2>
      <p class="muted">
        {rich(
          'Chard reads beets’ <code>config.yaml</code> as it is. Drop yours anywhere on this window, or type here.',
        )}
      </p>
      <div class="row">
        <Button small icon="upload" onClick={openConfig}>
          {t('Open a config…')}
        </Button>
        <Button small icon="download" onClick={() => download('config.yaml', text)}>
          {t('Download')}
        </Button>
        <Button
          small
          icon="lock"
          title={t('With passwords and keys hidden')}
          onClick={async () => download('config.yaml', await settingsService.redacted(text))}
        >
          {t('Download to share')}
        </Button>
      </div>
      <ConfigEditor
        placeholder={`# ${t('Empty means the defaults. For example:')}\n${EXAMPLE}`}
        label={t('Config')}
        value={text}
        onChange={(typed) => type(typed)}
      />
      {own?.error && <Notice tone="error">{t('Not saved. {reason}', { reason: own.error })}</Notice>}
      {settings.warnings.length > 0 && (
        <Notice tone="warning">
          <ul>
            {settings.warnings.map((warning) => (
              <li key={warning.message}>{translate(warning)}</li>
            ))}
          </ul>
        </Notice>
      )}
      {(settings.includes.length > 0 || /^include\s*:/m.test(text)) && <Includes names={settings.includes} />}
      <div class="row">
        <Button kind="primary" disabled={!isEdited} onClick={() => save(text, t('The config is saved.'))}>
          {t('Save')}
        </Button>
        <Button disabled={!isEdited} onClick={() => (draft.value = undefined)}>
          {t('Discard edits')}
        </Button>
      </div>
    </section>
  );
}
