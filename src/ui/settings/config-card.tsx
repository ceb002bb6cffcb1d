import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Settings } from '../../hosts/browser/services/settings.js';
import { messageOf } from '../../util/errors.js';
import { ConfigEditor } from '../editors/editors.js';
import { Button } from '../shared/button.js';
import { chooseFiles, download } from '../shared/files.js';
import { Notice } from '../shared/states.js';
import { folder } from '../state/access.js';
import { translate } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { settingsService } from './services.js';

const EXAMPLE = `# Empty means the defaults. For example:
plugins: the
paths:
  default: "%the{$albumartist}/$album/$track $title"`;

/** What is typed and not yet saved. It outlives the screen, so that a look at the tracks does not lose it. */
const draft = signal<{ folderId: string | undefined; text: string; error?: string } | undefined>();

const type = (text: string, error?: string): void => void (draft.value = { folderId: folder.value?.id, text, error });

/** A config that is refused stays in the editor, with the reason. */
async function save(text: string, done: string): Promise<void> {
  const before = (await settingsService.read()).text;
  try {
    await settingsService.save(text);
  } catch (cause) {
    return type(text, messageOf(cause));
  }
  draft.value = undefined;
  toast(done, { action: { label: 'Undo', run: () => settingsService.save(before) } });
}

export async function takeConfig(file: File): Promise<void> {
  await save(await settingsService.textOf(file), `${file.name} is now this folder's config.`);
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
      <span class="muted">Included files:</span>
      {names.map((name) => (
        <Button key={name} small icon="close" label={`Remove ${name}`} onClick={() => settingsService.setInclude(name)}>
          {name}
        </Button>
      ))}
      <Button small icon="plus" onClick={addIncludes}>
        Add an included file…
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
      <h2>Config</h2>
      <p class="muted">
        Chard reads beets’ <code>config.yaml</code> as it is. Drop yours anywhere on this window, or type here.
      </p>
      <div class="row">
        <Button small icon="upload" onClick={openConfig}>
          Open a config…
        </Button>
        <Button small icon="download" onClick={() => download('config.yaml', text)}>
          Download
        </Button>
        <Button
          small
          icon="lock"
          title="With passwords and keys hidden"
          onClick={async () => download('config.yaml', await settingsService.redacted(text))}
        >
          Download to share
        </Button>
      </div>
      <ConfigEditor placeholder={EXAMPLE} label="Config" value={text} onChange={(typed) => type(typed)} />
      {own?.error && <Notice tone="error">Not saved. {own.error}</Notice>}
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
        <Button kind="primary" disabled={!isEdited} onClick={() => save(text, 'The config is saved.')}>
          Save
        </Button>
        <Button disabled={!isEdited} onClick={() => (draft.value = undefined)}>
          Discard edits
        </Button>
      </div>
    </section>
  );
}
