import type { Command, CommandCall, Item, PluginContext, Step } from '../../api/index.js';

const FRONT_COVER = 3;

/** The cover of the first of these tracks that has one. */
async function firstCover(
  context: PluginContext,
  items: readonly Item[],
  { console, signal }: CommandCall,
): Promise<{ data: Uint8Array; extension: string } | undefined> {
  for (const { path } of items) {
    signal.throwIfAborted();
    try {
      const pictures = await context.readPictures(await context.files.open(path));
      const { data } = pictures.find(({ type }) => type === FRONT_COVER) ?? pictures[0] ?? {};
      const type = data && context.imageType(data);
      if (type) return { data, extension: type.extension };
    } catch (cause) {
      console.fail(`${path}: ${(cause as Error).message}`);
    }
  }
  return undefined;
}

async function albumSteps(context: PluginContext, call: CommandCall): Promise<Step[]> {
  const name = call.options.value('name');
  if (name && /[/\\]/.test(name)) throw new Error('-n takes a name, not a path');
  const steps: Step[] = [];
  for (const album of context.library.albums(call.query)) {
    const items = album.items();
    const cover = await firstCover(context, items, call);
    if (!cover) {
      call.console.note(`No album art present in ${album.format(context.config.format_album)}, skipping.`);
      continue;
    }
    const folder = items[0]!.path.replace(/[^/]*$/, '');
    const path = name
      ? folder + name + cover.extension
      : context.library.paths.artDestination(album.id, folder.slice(0, -1), cover.extension);
    steps.push({ kind: 'write', path, data: cover.data, artOf: call.options.flag('associate') ? album.id : undefined });
  }
  return steps;
}

export const extractCommand = (context: PluginContext): Command => ({
  name: 'extractart',
  help: "save the cover in files' tags as an image",
  usage: '[QUERY]',
  options: [
    { name: 'output', short: 'o', value: 'FILE', help: "save the first track's cover here; its extension is added" },
    { name: 'name', short: 'n', value: 'NAME', help: "the name in each album's folder, in place of art_filename" },
    { name: 'associate', short: 'a', help: "make each image its album's cover" },
  ],
  async run(call) {
    const output = call.options.value('output');
    let steps: Step[];
    if (output) {
      const cover = await firstCover(context, context.library.items(call.query), call);
      if (!cover) throw new Error('none of these tracks has a cover in its tags');
      const path = call.resolvePath(output.toLowerCase().endsWith(cover.extension) ? output : output + cover.extension);
      steps = [{ kind: 'write', path, data: cover.data }];
    } else steps = await albumSteps(context, call);
    for (const step of steps) if (step.kind === 'write') call.console.print(`Extracting album art to ${step.path}`);
    await call.apply({ label: 'Extract covers', steps, notes: [] });
  },
});
