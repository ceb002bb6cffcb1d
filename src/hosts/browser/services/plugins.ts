import { setOption, setPlugins } from '../../../config/edit.js';
import { ChardError } from '../../../util/errors.js';
import type { Panel, PanelBlock, PanelView } from '../../../plugins/api/index.js';
import type { PluginStatus } from '../../../plugins/runtime/registry.js';
import type { LogEntry, Workspace } from '../types.js';

export type OptionValue = string | number | boolean;

export interface PluginOption {
  name: string;
  /** Empty for a secret, which stays in the worker. */
  value: OptionValue;
  fallback: OptionValue;
  secret: boolean;
}

export interface PluginEntry extends Omit<PluginStatus, 'state' | 'defaults'> {
  state: PluginStatus['state'] | 'off';
  /** Those that a form can hold. */
  options: PluginOption[];
  warnings: string[];
  log: LogEntry[];
}

export interface PluginsService {
  list(): Promise<PluginEntry[]>;
  /** Turning one on turns on those that it needs. */
  setEnabled(name: string, enabled: boolean): Promise<void>;
  /** An option set to its default is taken out of the config. */
  setOptions(name: string, options: PluginOption[]): Promise<void>;
  /** Turns it on too, and gives its name. */
  install(file: File): Promise<string>;
  uninstall(name: string): Promise<void>;
  panels(): string[];
  renderPanel(title: string, view: PanelView): Promise<PanelBlock[]>;
  act(title: string, action: string, view: PanelView): Promise<void>;
}

const LOG_LINES = 20;

const isPlain = (value: unknown): value is OptionValue => ['string', 'number', 'boolean'].includes(typeof value);

export default function pluginsService(workspace: Workspace): PluginsService {
  const { session } = workspace;
  const { plugins } = session;
  let editing: Promise<unknown> = Promise.resolve();

  // A panel that changes a setting while it is drawn must not be drawn again for that, for ever.
  let drawing = 0;
  plugins.onSettings(() => {
    if (drawing === 0 && plugins.panels.length > 0) workspace.publish('plugin-settings');
  });

  /** One at a time, so that two quick switches do not both start from the same text. */
  function editConfig(edit: (text: string) => string | Promise<string>): Promise<void> {
    const done = editing.then(async () => workspace.setConfig(await edit(workspace.configText)));
    editing = done.catch(() => {});
    return done;
  }

  function setEnabled(name: string, enabled: boolean): Promise<void> {
    return editConfig(async (text) => {
      const names = session.config.plugins;
      if (!enabled)
        return setPlugins(
          text,
          names.filter((other) => other !== name),
        );
      const available = await plugins.available();
      const wanted = new Set<string>();
      const seen = new Set<string>();
      function want(next: string): void {
        if (seen.has(next)) return;
        seen.add(next);
        const entry = available.find((entry) => entry.name === next);
        entry?.manifest?.requires?.forEach(want);
        if (entry) wanted.add(next);
      }
      want(name);
      return setPlugins(text, [...new Set([...names, ...wanted])]);
    });
  }

  function optionsOf(name: string, defaults: object = {}): PluginOption[] {
    const given = new Map<string, unknown>(Object.entries(session.config.sections[name] ?? {}));
    return Object.entries(defaults).flatMap(([option, fallback]) => {
      if (!isPlain(fallback)) return [];
      const secret = plugins.secrets.includes(`${name}.${option}`);
      const value = given.get(option);
      return [{ name: option, fallback, secret, value: secret ? '' : isPlain(value) ? value : fallback }];
    });
  }

  function panelCalled(title: string): Panel {
    const panel = plugins.panels.find((panel) => panel.title === title);
    if (!panel) throw new ChardError(`No plugin that is on has the panel "${title}".`);
    return panel;
  }

  return {
    async list() {
      const available = new Map((await plugins.available()).map((entry) => [entry.name, entry]));
      const statuses = new Map(plugins.statuses.map((status) => [status.name, status]));
      return [...new Set([...available.keys(), ...statuses.keys()])].sort().map((name) => {
        const { defaults, ...status } = statuses.get(name) ?? { state: 'off' as const, defaults: undefined };
        return {
          name,
          ...available.get(name),
          ...status,
          options: optionsOf(name, defaults),
          warnings: plugins.warnings.filter(({ key }) => key?.split('.')[0] === name).map(({ message }) => message),
          log: workspace.log.filter(({ source }) => source === name).slice(-LOG_LINES),
        };
      });
    },
    setEnabled,
    setOptions: (plugin, options) =>
      editConfig((text) =>
        options.reduce(
          (edited, { name, value, fallback }) =>
            setOption(edited, [plugin, name], value === fallback ? undefined : value),
          text,
        ),
      ),
    async install(file) {
      const { name } = await plugins.install(file);
      await setEnabled(name, true);
      return name;
    },
    async uninstall(name) {
      await setEnabled(name, false);
      await plugins.uninstall(name);
      workspace.changed();
    },
    panels: () => plugins.panels.map(({ title }) => title),
    async renderPanel(title, view) {
      drawing++;
      try {
        return await panelCalled(title).render(view);
      } finally {
        drawing--;
      }
    },
    async act(title, action, view) {
      await panelCalled(title).act?.(action, view);
      workspace.changed();
    },
  };
}
