import type { TagsStep } from '../changes/types.js';
import { isProblem, readTracks } from '../operations/refresh/read-tracks.js';
import { fieldChanges } from './shared/differences.js';
import { PRETEND } from './shared/options.js';
import { printNotes } from './shared/plans.js';
import { describe, selectSome } from './shared/selection.js';
import type { Command, CommandCall } from './types.js';

export const writeCommand: Command = {
  name: 'write',
  help: "write the library's values to the files' tags",
  usage: '[QUERY]',
  options: [
    PRETEND,
    { name: 'force', short: 'f', help: 'take up files whose tags agree too, for the sake of plugins' },
  ],
  async run(call) {
    const { session, console, options } = call;
    const { ids } = selectSome(call);
    const force = options.flag('force');
    const plan = await console.progress('Reading tags', (watch) => session.changes.planWrite(ids, { ...watch, force }));
    await printDifferences(
      call,
      plan.steps.filter((step) => step.kind === 'tags'),
    );
    if (options.flag('pretend')) printNotes(call, plan);
    else await call.apply(plan);
  },
};

async function printDifferences(call: CommandCall, steps: readonly TagsStep[]): Promise<void> {
  const { host, plugins } = call.session;
  const titles = describe(call, { kind: 'item', ids: steps.map(({ item }) => item ?? 0) });
  const paths = steps.map(({ path }) => path);
  let row = 0;
  for await (const file of readTracks(host.files, paths, { mappings: plugins.tagMappings })) {
    call.signal.throwIfAborted();
    const lines = fieldChanges(call, 'item', isProblem(file) ? {} : file.values, steps[row]!.tags);
    call.console.print([titles[row++], ...lines].join('\n'));
  }
}
