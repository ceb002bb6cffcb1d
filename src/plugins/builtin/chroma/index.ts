import { ChardError, msg } from '../../api/index.js';
import type { CommandOption, Message, PluginContext, PluginManifest } from '../../api/index.js';
import { createClient, NO_APPLICATION_KEY, NO_USER_KEY, PUBLIC_HOST } from './client.js';
import { listenToImports } from './importing.js';
import { searchCommand } from './search.js';
import { submitTracks } from './submit.js';

export const manifest: PluginManifest = {
  name: 'chroma',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Takes acoustic fingerprints, to find duplicates and to identify music through AcoustID.',
  category: 'metadata',
  network: [PUBLIC_HOST],
};

const LABEL = msg('fingerprinting', 'Taking fingerprints');
const WRITING: CommandOption[] = [
  { name: 'write', short: 'w', help: 'write new fingerprints to the files too' },
  { name: 'nowrite', short: 'W', negates: 'write', help: 'keep them in the library alone' },
];

const summary = (total: number, { heard, failed }: { heard: number; failed: number }): Message =>
  msg(
    'fingerprinted',
    'Fingerprinted {heard, plural, one {# track} other {# tracks}}.{had, plural, =0 {} other { # had one already.}}{failed, plural, =0 {} other { # could not be decoded.}}',
    { heard, failed, had: total - heard - failed },
  );

/** beets keeps the user's key in a section of its own. */
function userKeyOf({ config }: PluginContext): string {
  const section: unknown = config.sections.acoustid;
  const key = section && typeof section === 'object' && 'apikey' in section ? section.apikey : undefined;
  return typeof key === 'string' || typeof key === 'number' ? String(key) : '';
}

/** A restored copy of a config has this word in place of each key. */
const usable = (key: string): string => (key.trim() === 'REDACTED' ? '' : key.trim());

export function setup(context: PluginContext): void {
  const { add, library, fingerprints } = context;
  const options = context.options({ auto: true, application_key: '', host: PUBLIC_HOST }, ['application_key']);
  const applicationKey = usable(options.application_key);
  const userKey = usable(userKeyOf(context));
  const client = createClient(context, { host: options.host, applicationKey, userKey });
  const { write } = context.config.import;

  if (options.auto) listenToImports(context, applicationKey || userKey ? client : undefined);

  add.action({
    name: 'fingerprint',
    kind: 'item',
    label: msg('fingerprint-tracks', 'Take fingerprints'),
    hint: msg(
      'fingerprint-hint',
      'Lets Tidy find copies of these tracks, whatever their tags. Nothing leaves this device.',
    ),
    run: async (among, job) => summary(among.length, await fingerprints.take(job, { among, write })),
  });

  add.command({
    name: 'fingerprint',
    help: 'take the fingerprints that tracks lack',
    usage: '[QUERY]',
    options: [{ name: 'force', short: 'f', help: 'also for tracks that have one' }, ...WRITING],
    async run({ query, options, console, signal }) {
      const among = library.ids('item', query);
      const how = { among, force: options.flag('force'), write: options.flag('write') ?? write };
      const { result } = await context.job(LABEL, (job) => fingerprints.take(job, how), { signal });
      if (result) console.print(summary(among.length, result).message);
    },
  });

  add.command({
    name: 'submit',
    help: 'send fingerprints, with their ids or tags, to AcoustID',
    usage: '[QUERY]',
    options: WRITING,
    async run({ query, options, console, signal }) {
      if (!userKey) throw new ChardError(NO_USER_KEY);
      if (!applicationKey) throw new ChardError(NO_APPLICATION_KEY);
      const among = Array.from(library.ids('item', query));
      let sent = 0;
      await context.job(
        msg('submitting', 'Submitting to AcoustID'),
        async (job) => {
          await fingerprints.take(job, { among, write: options.flag('write') ?? write });
          await submitTracks(context, client, among, job, (count) => (sent += count));
        },
        { signal },
      );
      console.print(`Submitted ${sent} of ${context.format.count(among.length, 'track')}.`);
    },
  });

  add.command(searchCommand(context));
}
