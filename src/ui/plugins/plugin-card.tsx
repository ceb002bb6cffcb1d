import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { PluginEntry } from '../../hosts/browser/services/plugins.js';
import { Button } from '../shared/button.js';
import { confirm } from '../shared/dialog.js';
import { Notice } from '../shared/states.js';
import { t, translate, translatePlain } from '../state/language.js';
import { attempt, toast } from '../state/toasts.js';
import { OptionsDialog } from './options-dialog.js';
import { pluginsService } from './service.js';

const ADDITIONS_SHOWN = 8;

/** What a plugin adds, as it is typed. */
function additionsOf({ adds = [] }: PluginEntry): string[] {
  const typed = adds.flatMap(({ point, name }) => {
    if (point === 'template function') return `%${name}{}`;
    if (point === 'item field' || point === 'album field') return `$${name}`;
    if (point === 'item query' || point === 'album query') return `${name}:`;
    if (point === 'query prefix') return `${name}word`;
    return point === 'command' ? `› ${name}` : [];
  });
  return [...new Set(typed)];
}

async function uninstall(name: string): Promise<void> {
  const message = t(
    'Its code is removed from this library. Its section of the config, and any fields it stored, stay.',
  );
  if (!(await confirm({ title: t('Uninstall {name}?', { name }), message, action: t('Uninstall'), danger: true })))
    return;
  await pluginsService.uninstall(name);
  toast(t('Uninstalled {name}', { name }));
}

export function PluginCard({ plugin }: { plugin: PluginEntry }): VNode {
  const { name, manifest, origin, state, problem, warnings, log } = plugin;
  const isOn = state !== 'off';
  // The switch moves at once, though starting a plugin may take seconds.
  const [wanted, setWanted] = useState<boolean>();
  const [showsOptions, setShowsOptions] = useState(false);
  useEffect(() => setWanted(undefined), [isOn]);
  const additions = additionsOf(plugin);

  function toggle(enabled: boolean): Promise<void> {
    setWanted(enabled);
    return pluginsService.setEnabled(name, enabled).catch((cause: unknown) => {
      setWanted(undefined);
      throw cause;
    });
  }

  return (
    <li class="plugin card stack">
      <div class="row">
        <h3 class="grow truncate">{name}</h3>
        {origin === 'installed' && <span class="badge">{t('Installed')}</span>}
        <input
          type="checkbox"
          role="switch"
          class="plugin-switch"
          aria-label={name}
          checked={wanted ?? isOn}
          onChange={({ currentTarget }) => void attempt(() => toggle(currentTarget.checked))}
        />
      </div>
      {manifest && <p>{translatePlain(manifest.description)}</p>}
      {manifest && origin !== 'built-in' && (
        <small class="muted">
          {[t('Version {version}', { version: manifest.version }), ...manifest.authors].join(' · ')}
        </small>
      )}
      {additions.length > 0 && (
        <p class="plugin-additions">
          {additions.slice(0, ADDITIONS_SHOWN).map((text) => (
            <code key={text}>{text}</code>
          ))}
          {additions.length > ADDITIONS_SHOWN && (
            <small class="muted">{t('and {count, number} more', { count: additions.length - ADDITIONS_SHOWN })}</small>
          )}
        </p>
      )}
      {[problem ?? [], warnings].flat().map((message, n) => (
        <Notice key={n} tone="warning">
          {translate(message)}
        </Notice>
      ))}
      {log.length > 0 && (
        <details>
          <summary class={log.some(({ level }) => level === 'error') ? 'error-text' : 'muted'}>{t('Log')}</summary>
          <pre tabIndex={0}>{log.map((entry) => `${entry.level}: ${translate(entry.text)}`).join('\n')}</pre>
        </details>
      )}
      <div class="row plugin-actions">
        {(state === 'declined' || state === 'failed' || (warnings.length > 0 && plugin.options.length === 0)) && (
          <Button small icon="refresh" onClick={() => pluginsService.setEnabled(name, true)}>
            {t('Try again')}
          </Button>
        )}
        {plugin.options.length > 0 && (
          <Button small icon="settings" onClick={() => setShowsOptions(true)}>
            {t('Options')}
          </Button>
        )}
        {origin === 'installed' && (
          <Button small icon="trash" onClick={() => uninstall(name)}>
            {t('Uninstall')}
          </Button>
        )}
      </div>
      {showsOptions && <OptionsDialog plugin={plugin} onClose={() => setShowsOptions(false)} />}
    </li>
  );
}
