import { ChardError, msg } from '../../api/index.js';
import type { AlbumCover, Command, CommandCall, Item, Plan, PluginContext } from '../../api/index.js';

/** The cover of the first of these tracks that has one. */
async function firstCover(
  context: PluginContext,
  items: readonly Item[],
  { console, signal }: CommandCall,
): Promise<{ data: Blob; extension: string } | undefined> {
  for (const { path } of items) {
    signal.throwIfAborted();
    try {
      const cover = await context.covers.embedded(await context.files.open(path));
      if (cover) return cover;
    } catch (cause) {
      console.fail(`${path}: ${(cause as Error).message}`);
    }
  }
  return undefined;
}

async function planForAlbums(context: PluginContext, call: CommandCall): Promise<Plan> {
  const name = call.options.value('name');
  if (name && /[/\\]/.test(name)) throw new ChardError(msg('cover-name-is-path', '-n takes a name, not a path'));
  const covers: AlbumCover[] = [];
  for (const album of context.library.albums(call.query)) {
    const cover = await firstCover(context, album.items(), call);
    if (cover) covers.push({ album: album.id, cover });
    else call.console.note(`No album art present in ${context.format.model(album)}, skipping.`);
  }
  return context.covers.planFiles(covers, { name, associate: call.options.flag('associate') ?? false });
}

async function planOneFile(
  context: PluginContext,
  call: CommandCall,
  output: string,
): Promise<Pick<Plan, 'steps' | 'notes'>> {
  const cover = await firstCover(context, context.library.items(call.query), call);
  if (!cover) throw new ChardError(msg('no-cover', 'none of these tracks has a cover in its tags'));
  const path = call.resolvePath(output.toLowerCase().endsWith(cover.extension) ? output : output + cover.extension);
  return { steps: [{ kind: 'write', path, data: new Uint8Array(await cover.data.arrayBuffer()) }], notes: [] };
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
    const { steps, notes } = await (output ? planOneFile(context, call, output) : planForAlbums(context, call));
    for (const step of steps) if (step.kind === 'write') call.console.print(`Extracting album art to ${step.path}`);
    const title = msg('extract-covers', 'Extract covers');
    await call.apply({ label: title.message, title, steps, notes });
  },
});
