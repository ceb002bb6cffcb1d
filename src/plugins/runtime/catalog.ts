import type { Config } from '../../config/types.js';
import { ChardError, messageOf } from '../../util/errors.js';
import { didYouMean } from '../../util/nearest.js';
import type { Host } from '../../platform/host.js';
import type { Plugin, PluginManifest } from '../api/index.js';
import { sourceOf, type Bundle } from './install/bundle.js';
import { installedNames, readInstalled, writeInstalled } from './install/installed.js';
import { PLUGIN_NAME, pluginOf } from './manifest.js';

const BUILT_IN = new Map(
  Object.entries(import.meta.glob<Plugin>(['../builtin/*.ts', '../builtin/*/index.ts'])).map(([path, load]) => [
    path.replace(/^\.\.\/builtin\/|(\/index)?\.ts$/g, ''),
    load,
  ]),
);

export type PluginOrigin = 'built-in' | 'installed' | 'pluginpath';

export interface CatalogEntry {
  name: string;
  origin: PluginOrigin;
  /** None for an installed plugin whose record cannot be read. */
  manifest: PluginManifest | undefined;
}

export class MissingPlugin extends ChardError {}
export class DeclinedPlugin extends ChardError {}

/** Where plugins come from. Outside code is imported nowhere else, and only after `mayRun`. */
export class Catalog {
  /** By source, so that a module runs once however often the config changes. */
  private readonly imported = new Map<string, Plugin>();

  constructor(private readonly host: Host) {}

  /** Runs no outside code. */
  async list(): Promise<CatalogEntry[]> {
    const builtIn = [...BUILT_IN].map(async ([name, load]): Promise<CatalogEntry> => {
      return { name, origin: 'built-in', manifest: (await load()).manifest };
    });
    const installed = (await installedNames(this.host.store)).map(async (name): Promise<CatalogEntry> => {
      const record = await readInstalled(this.host.store, name).catch(() => undefined);
      return { name, origin: 'installed', manifest: record?.manifest };
    });
    return Promise.all([...builtIn, ...installed]);
  }

  async load(name: string, config: Config): Promise<{ plugin: Plugin; origin: PluginOrigin }> {
    const builtIn = BUILT_IN.get(name);
    if (builtIn) return { plugin: await builtIn(), origin: 'built-in' };
    if (PLUGIN_NAME.test(name)) {
      const installed = await readInstalled(this.host.store, name);
      if (installed) return { plugin: await this.importBundle(name, installed), origin: 'installed' };
      const url = await this.host.findPlugin?.(name, config);
      if (url) return { plugin: await this.importFile(name, url), origin: 'pluginpath' };
    }
    const known = [...BUILT_IN.keys(), ...(await installedNames(this.host.store))];
    throw new MissingPlugin(`Chard has no plugin called ${name}, and goes on without it.${didYouMean(name, known)}`);
  }

  /** Replaces an installed plugin of the same name. */
  async install(file: File): Promise<PluginManifest> {
    const { unpack } = await import('./install/unpack.js');
    try {
      const bundle = await unpack(file);
      const { manifest } = await this.importBundle(file.name, bundle);
      if (BUILT_IN.has(manifest.name)) throw new ChardError(`${manifest.name} is the name of a built-in plugin`);
      await writeInstalled(this.host.store, manifest.name, { ...bundle, manifest });
      return manifest;
    } catch (cause) {
      throw new ChardError(`${file.name} was not installed: ${messageOf(cause)}`, { cause });
    }
  }

  async uninstall(name: string): Promise<void> {
    const installed = await installedNames(this.host.store);
    if (!installed.includes(name)) throw new ChardError(`No plugin called ${name} is installed.`);
    await writeInstalled(this.host.store, name, null);
  }

  private async importBundle(name: string, bundle: Bundle): Promise<Plugin> {
    const { link } = await import('./install/link.js');
    const url = await link(bundle);
    return this.importAgreed(name, sourceOf(bundle), url);
  }

  private async importFile(name: string, url: string): Promise<Plugin> {
    const source = await process.getBuiltinModule('node:fs').promises.readFile(new URL(url), 'utf8');
    const plugin = await this.importAgreed(name, source, url);
    if (plugin.manifest.name !== name) throw new ChardError(`its manifest calls it ${plugin.manifest.name}`);
    return plugin;
  }

  private async importAgreed(name: string, source: string, url: string): Promise<Plugin> {
    const known = this.imported.get(source);
    if (known) return known;
    if (!(await this.host.mayRun({ kind: 'plugin', name, source }))) {
      throw new DeclinedPlugin('you have not agreed to run its code');
    }
    const plugin = pluginOf((await import(/* @vite-ignore */ url)) as object);
    this.imported.set(source, plugin);
    return plugin;
  }
}
