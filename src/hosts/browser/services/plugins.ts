import PQueue from 'p-queue';
import { setOption, setPlugins } from '../../../config/edit.js';
import type { Text } from '../../../i18n/message.js';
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
  warnings: Text[];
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
}

const LOG_LINES = 20;

const isPlain = (value: unknown): value is OptionValue => ['string', 'number', 'boolean'].includes(typeof value);

export default function pluginsService(workspace: Workspace): PluginsService {
  const { session } = workspace;
  const { plugins } = session;
  const edits = new PQueue({ concurrency: 1 });

  /** One at a time, so that two quick switches do not both start from the same text. */
  function editConfig(edit: (text: string) => string | Promise<string>): Promise<void> {
    return edits.add(async () => workspace.setConfig(await edit(workspace.configText)));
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
          warnings: plugins.warnings.filter(({ key }) => key?.split('.')[0] === name),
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
  };
}
