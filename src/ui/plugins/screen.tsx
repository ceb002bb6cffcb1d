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
import { toast } from '../state/toasts.js';
import { PluginCard } from './plugin-card.js';
import './plugins.css';
import { pluginsService } from './service.js';

const HEADINGS: Record<PluginCategory | 'unknown', string> = {
  paths: 'File names',
  queries: 'Searching',
  metadata: 'Tags and covers from the web',
  import: 'Importing',
  tags: 'Writing tags',
  library: 'Library',
  other: 'Other',
  unknown: 'Not available',
};

const SHOWN = [
  ['all', 'All'],
  ['on', 'On'],
  ['installed', 'Installed'],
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
  const active = plugins?.filter(({ state }) => state === 'active');

  async function install(): Promise<void> {
    const [file] = await chooseFiles({ accept: '.js,.mjs,.zip,.gz,.tgz' });
    if (!file) return;
    toast(`Installed ${await pluginsService.install(file)}`);
    setShown('installed');
  }

  const actions = (
    <>
      <Segmented label="Show" value={shown} onChange={setShown} options={SHOWN} />
      <Button icon="upload" onClick={install}>
        Install a plugin
      </Button>
    </>
  );
  return (
    <Screen title="Plugins" summary={plugins && `${active?.length} of ${plugins.length} on`} actions={actions}>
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
      A plugin that you install, from a .js, .zip or .tar.gz file, can do all that Chard can: read, change and delete
      the files in your music folder, and use the network. You see its code before it runs.
    </p>
  );
  if (plugins.length === 0) {
    return (
      <EmptyState icon="plugins" title={shown === 'on' ? 'No plugin is on' : 'You have installed no plugin'}>
        {shown === 'on' ? 'Choose All, and switch one on. It works at once.' : reach}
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
            <h2>{heading}</h2>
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
