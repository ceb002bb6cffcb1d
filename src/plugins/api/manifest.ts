/** Grows with each release that adds to the API. Nothing is ever taken out, so older plugins keep working. */
export const API_VERSION = 2;

export type HostName = 'browser' | 'node';

export type PluginCategory = 'paths' | 'queries' | 'metadata' | 'tags' | 'import' | 'library' | 'other';

export interface PluginManifest {
  /** As in the config's `plugins`, and the name of its section there: lower-case letters, digits, `_` and `-`. */
  name: string;
  version: string;
  authors: readonly string[];
  /** One sentence. */
  description: string;
  category: PluginCategory;
  /** The API version that it needs; 1 unless given. A Chard with an older API refuses it. */
  api?: number;
  /** Where it runs. Everywhere unless given. */
  hosts?: readonly HostName[];
  /** Plugins that must stand before it in the config. */
  requires?: readonly string[];
  /** The hosts that it asks, such as `lrclib.net` or `*.archive.org`. The user is asked about them together. */
  network?: readonly string[];
}
