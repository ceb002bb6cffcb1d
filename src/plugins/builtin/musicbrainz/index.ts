import { ChardError, msg, type PluginContext, type PluginManifest } from '../../api/index.js';
import { createClient, PUBLIC_HOST } from './client.js';
import { createSource, SEARCH_KEYS } from './source.js';

export const manifest: PluginManifest = {
  name: 'musicbrainz',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Looks up albums and tracks in MusicBrainz while you import.',
  category: 'metadata',
  network: [PUBLIC_HOST],
};

export function setup(context: PluginContext): void {
  const options = context.options({
    enabled: true,
    host: PUBLIC_HOST,
    https: false,
    ratelimit: 1,
    ratelimit_interval: 1,
    searchlimit: 5,
    search_limit: 0,
    genres: false,
    extra_tags: [] as string[],
    data_source_mismatch_penalty: 0.5,
  });
  if (!options.enabled) return;
  const searchlimit = options.search_limit || options.searchlimit;
  if (!Number.isInteger(searchlimit) || searchlimit < 1 || searchlimit > 100) {
    throw new ChardError(msg('bad-option', 'musicbrainz.searchlimit must be a whole number from 1 to 100'));
  }
  for (const field of options.extra_tags) {
    if (SEARCH_KEYS[field]) continue;
    context.log.warning(msg('bad-option', 'extra_tags: searches cannot be narrowed by {field}', { field }));
  }

  // The service wants callers to name themselves. A page may not, and trying would cost a preflight request.
  const headers = context.host === 'node' ? { 'User-Agent': `Chard-musicbrainz/${manifest.version}` } : undefined;
  context.add.metadataSource(
    createSource({
      client: createClient(options, (url, init) => context.request(url, { ...init, headers })),
      options: { ...options, searchlimit },
      config: () => context.config,
      extract: (event, data) => context.emit(event, { data }),
    }),
  );
}
