import { about, ChardError, msg, type Command, type PluginContext } from '../../api/index.js';

export function searchCommand(context: PluginContext): Command {
  const { library, fingerprints } = context;
  return {
    name: 'chromasearch',
    help: 'find the tracks that sound most like a fingerprint',
    usage: '-s FINGERPRINT [QUERY]',
    options: [
      { name: 'search', short: 's', value: 'FINGERPRINT', help: 'the fingerprint, as fpcalc prints it' },
      { name: 'count', short: 'c', value: 'N', help: 'list this many tracks; 5 by default' },
      { name: 'full', help: 'go on after an exact match' },
      { name: 'write', short: 'w', help: 'write new fingerprints to the files too' },
      { name: 'path', short: 'p', help: 'print paths' },
      { name: 'format', short: 'f', value: 'FORMAT', help: 'print with this template' },
    ],
    async run({ options, console, query, signal }) {
      const given = options.value('search');
      if (!given) throw new ChardError(msg('no-fingerprint', 'Give the fingerprint to search for with -s.'));
      const checked = await fingerprints.check(given);
      if (checked.problem) throw new ChardError(checked.problem);
      const count = Number(options.value('count') ?? 5);
      if (!Number.isInteger(count) || count < 1)
        throw new ChardError(msg('bad-option', '--count must be a whole number from 1.'));

      const among = library.ids('item', query);
      const full = options.flag('full');
      const { result: ranked } = await context.job(
        msg('searching-by-sound', 'Searching by sound'),
        async (job) => {
          await fingerprints.take(job, { among, write: options.flag('write') });
          return fingerprints.rank(checked.text, {
            ...job,
            among,
            full,
            onUnreadable: (id, reason) => context.log.warning(about(library.item(id)?.path ?? '', reason)),
          });
        },
        { signal },
      );
      if (!ranked) return;
      if (ranked.length === 0) console.note('No track sounds like it.');
      const template = options.flag('path') ? '$path' : options.value('format');
      for (const { id, score } of ranked.slice(0, count)) {
        const item = library.item(id);
        const lead = score === 1 && !full ? 'Found exact match:' : `[${(100 * score).toFixed(2).padStart(6)}%]`;
        if (item) console.print(`${lead} ${context.format.model(item, template)}`);
      }
    },
  };
}
