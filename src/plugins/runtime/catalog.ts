import type { Config } from '../../config/types.js';
import { msg, sentences, type Message } from '../../i18n/message.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import { suggestion } from '../../util/nearest.js';
import type { Host } from '../../platform/host.js';
import type { Plugin, PluginManifest } from '../api/index.js';
import { sourceOf, type Bundle } from './install/bundle.js';
import { installedNames, readInstalled, writeInstalled } from './install/installed.js';
import { checkApi, NotAPlugin, PLUGIN_NAME, pluginOf } from './manifest.js';

const BUILT_IN = new Map(
  Object.entries(import.meta.glob<Plugin>(['../builtin/*.ts', '../builtin/*/index.ts'])).map(([path, load]) => [
    path.replace(/^\.\.\/builtin\/|(\/index)?\.ts$/g, ''),
    load,
  ]),
);

export const builtInNames = (): string[] => [...BUILT_IN.keys()];

export const builtInPlugin = async (name: string): Promise<Plugin | undefined> => BUILT_IN.get(name)?.();

export type PluginOrigin = 'built-in' | 'installed' | 'pluginpath';

export interface CatalogEntry {
  name: string;
  origin: PluginOrigin;
  /** None for an installed plugin whose record cannot be read. */
  manifest: PluginManifest | undefined;
}

interface Found {
  plugin: Plugin;
  origin: PluginOrigin;
}

export class MissingPlugin extends ChardError {}
export class DeclinedPlugin extends ChardError {}

/** Where plugins come from. Outside code is imported nowhere else, and only after `mayRun`. */
export class Catalog {
  /** By source, so that a module runs once however often the config changes. */
  private readonly imported = new Map<string, Plugin>();

  constructor(private readonly host: Host) {}

  /** Each name once. Runs no outside code. */
  async list(): Promise<CatalogEntry[]> {
    const names = await installedNames(this.host.store);
    const builtIn = [...BUILT_IN]
      .filter(([name]) => !names.includes(name))
      .map(async ([name, load]): Promise<CatalogEntry> => {
        return { name, origin: 'built-in', manifest: (await load()).manifest };
      });
    const installed = names.map(async (name): Promise<CatalogEntry> => {
      const record = await readInstalled(this.host.store, name).catch(() => undefined);
      return { name, origin: 'installed', manifest: record?.manifest };
    });
    return Promise.all([...builtIn, ...installed]);
  }

  /** The user's own plugin comes first, so that a later Chard's built-in one cannot take its place. */
  async load(name: string, config: Config, warn: (warning: Message) => void): Promise<Found> {
    const builtIn = BUILT_IN.get(name);
    const own = await this.loadOwn(name, config).catch((cause: unknown) => {
      // A module that lies beside the user's plugins, such as types.js, need not be one.
      if (!builtIn || !(cause instanceof NotAPlugin)) throw cause;
      warn(
        msg('module-not-plugin', 'The module {name} in pluginpath is no plugin, so the built-in one is used.', {
          name,
        }),
      );
    });
    if (own && builtIn) {
      warn(msg('plugin-replaced', 'Your plugin {name} is used in place of the built-in one of that name.', { name }));
    }
    if (own) return own;
    if (builtIn) return { plugin: await builtIn(), origin: 'built-in' };
    const known = [...builtInNames(), ...(await installedNames(this.host.store))];
    const missing = msg('no-such-plugin', 'Chard has no plugin called {name}, and goes on without it.', { name });
    throw new MissingPlugin(sentences(missing, suggestion(name, known)));
  }

  /** Replaces an installed plugin of the same name, and stands in for a built-in one. */
  async install(file: File): Promise<PluginManifest> {
    const { unpack } = await import('./install/unpack.js');
    try {
      const bundle = await unpack(file);
      const { manifest } = await this.importBundle(file.name, bundle);
      await writeInstalled(this.host.store, manifest.name, { ...bundle, manifest });
      return manifest;
    } catch (cause) {
      const reason = reasonOf(cause);
      throw new ChardError(
        {
          ...msg('not-installed', '{file} was not installed: {reason}', { file: file.name, reason }),
          code: reason.code,
        },
        { cause },
      );
    }
  }

  async uninstall(name: string): Promise<void> {
    const installed = await installedNames(this.host.store);
    if (!installed.includes(name))
      throw new ChardError(msg('no-installed-plugin', 'No plugin called {name} is installed.', { name }));
    await writeInstalled(this.host.store, name, null);
  }

  private async loadOwn(name: string, config: Config): Promise<Found | undefined> {
    if (!PLUGIN_NAME.test(name)) return undefined;
    const installed = await readInstalled(this.host.store, name);
    if (installed) {
      checkApi(installed.manifest);
      return { plugin: await this.importBundle(name, installed), origin: 'installed' };
    }
    const url = await this.host.findPlugin?.(name, config);
    return url ? { plugin: await this.importFile(name, url), origin: 'pluginpath' } : undefined;
  }

  private async importBundle(name: string, bundle: Bundle): Promise<Plugin> {
    const { link } = await import('./install/link.js');
    const url = await link(bundle);
    return this.importAgreed(name, sourceOf(bundle), url);
  }

  private async importFile(name: string, url: string): Promise<Plugin> {
    const source = await process.getBuiltinModule('node:fs').promises.readFile(new URL(url), 'utf8');
    const plugin = await this.importAgreed(name, source, url);
    if (plugin.manifest.name !== name)
      throw new ChardError(msg('misnamed-plugin', 'its manifest calls it {name}', { name: plugin.manifest.name }));
    return plugin;
  }

  private async importAgreed(name: string, source: string, url: string): Promise<Plugin> {
    const known = this.imported.get(source);
    if (known) return known;
    if (!(await this.host.mayRun({ kind: 'plugin', name, source }))) {
      throw new DeclinedPlugin(msg('plugin-declined', 'you have not agreed to run its code'));
    }
    const plugin = pluginOf((await import(/* @vite-ignore */ url)) as object);
    this.imported.set(source, plugin);
    return plugin;
  }
}
