import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PluginEntry } from '../../hosts/browser/services/plugins.js';
import type { PluginCategory } from '../../plugins/api/index.js';
import { Button } from '../shared/button.js';
import { Segmented } from '../shared/fields.js';
import { chooseFiles } from '../shared/files.js';
import { Screen } from '../shared/screen.js';
import { EmptyState, ErrorState, Loading } from '../shared/states.js';
import { useLoad } from '../shared/use-load.js';
import { phrase, t } from '../state/language.js';
import { toast } from '../state/toasts.js';
import { PluginCard } from './plugin-card.js';
import './plugins.css';
import { pluginsService } from './service.js';

const HEADINGS: Record<PluginCategory | 'unknown', string> = {
  paths: phrase('File names'),
  queries: phrase('Searching'),
  metadata: phrase('Tags and covers from the web'),
  import: phrase('Importing'),
  tags: phrase('Writing tags'),
  library: phrase('Library'),
  other: phrase('Other'),
  unknown: phrase('Not available'),
};

const SHOWN = [
  ['all', phrase('All')],
  ['on', phrase('On')],
  ['installed', phrase('Installed')],
] as const;

type Shown = (typeof SHOWN)[number][0];

const FILTERS: Record<Shown, (plugin: PluginEntry) => boolean> = {
  all: () => true,
  on: ({ state }) => state !== 'off',
  installed: ({ origin }) => origin === 'installed',
};

export default function PluginsScreen(): VNode {
  const { data: plugins, error, reload } = useLoad(() => pluginsService.list(), []);
  const [shown, setShown] = useState<Shown>('all');
  const active = plugins?.filter(({ state }) => state === 'active') ?? [];

  async function install(): Promise<void> {
    const [file] = await chooseFiles({ accept: '.js,.mjs,.zip,.gz,.tgz' });
    if (!file) return;
    toast(t('Installed {name}', { name: await pluginsService.install(file) }));
    setShown('installed');
  }

  const actions = (
    <>
      <Segmented
        label={t('Show')}
        value={shown}
        onChange={setShown}
        options={SHOWN.map(([value, text]) => [value, t(text)])}
      />
      <Button icon="upload" onClick={install}>
        {t('Install a plugin')}
      </Button>
    </>
  );
  return (
    <Screen
      title={t('Plugins')}
      summary={plugins && t('{count, number} of {total, number} on', { count: active.length, total: plugins.length })}
      actions={actions}
    >
      {error ? (
        <ErrorState error={error} onRetry={reload} />
      ) : plugins ? (
        <Categories plugins={plugins.filter(FILTERS[shown])} shown={shown} />
      ) : (
        <Loading />
      )}
    </Screen>
  );
}

function Categories({ plugins, shown }: { plugins: PluginEntry[]; shown: Shown }): VNode {
  const reach = (
    <p class="muted">
      {t(
        'A plugin that you install, from a .js, .zip or .tar.gz file, can do all that Chard can: read, change and delete the files in your music folder, and use the network. You see its code before it runs.',
      )}
    </p>
  );
  if (plugins.length === 0) {
    return (
      <EmptyState icon="plugins" title={shown === 'on' ? t('No plugin is on') : t('You have installed no plugin')}>
        {shown === 'on' ? t('Choose All, and switch one on. It works at once.') : reach}
      </EmptyState>
    );
  }
  return (
    <div class="plugin-categories">
      {Object.entries(HEADINGS).map(([category, heading]) => {
        const members = plugins.filter(({ manifest }) => (manifest?.category ?? 'unknown') === category);
        if (members.length === 0) return null;
        return (
          <section key={category} class="stack">
            <h2>{t(heading)}</h2>
            <ul class="plugin-grid plain-list">
              {members.map((plugin) => (
                <PluginCard key={plugin.name} plugin={plugin} />
              ))}
            </ul>
          </section>
        );
      })}
      {reach}
    </div>
  );
}
