import { msg } from '../api/index.js';
import type { PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'scrub',
  version: '1.0.0',
  authors: ['The Chard authors'],
  description: "Strips files of every tag but the library's fields and their pictures.",
  category: 'tags',
};

const label = msg('scrub-tags', 'Scrub tags');

export function setup(context: PluginContext): void {
  const { auto } = context.options({ auto: true });

  if (auto) {
    context.on('import_task_files', async ({ items, written, batch }) => {
      if (!written) return;
      const ids = items.map(({ id }) => id);
      const plan = await context.changes.planWrite(ids, { scrub: 'all', label });
      const { problems } = await context.changes.apply(plan, { batch });
      for (const problem of [...plan.notes, ...problems]) context.log.warning(problem);
    });
  }

  context.add.command({
    name: 'scrub',
    help: 'clean audio tags',
    usage: '[QUERY]',
    options: [{ name: 'nowrite', short: 'W', help: 'leave the tags empty, and remove pictures too' }],
    async run({ apply, console, options, query }) {
      const ids = context.library.ids('item', query);
      const empty = options.flag('nowrite') ? { fields: false, pictures: [] } : {};
      const plan = await console.progress(msg('reading-tags', 'Reading tags'), (watch) =>
        context.changes.planWrite(ids, { ...watch, ...empty, scrub: 'all', label }),
      );
      for (const step of plan.steps) if (step.kind === 'tags') console.print(`scrubbing: ${step.path}`);
      await apply(plan);
    },
  });
}
