import { ChardError, msg } from '../../api/index.js';
import type {
  Album,
  CommandCall,
  Item,
  Message,
  Outcome,
  Plan,
  PluginContext,
  PluginManifest,
  Step,
} from '../../api/index.js';
import { extractCommand } from './extract.js';

export const manifest: PluginManifest = {
  name: 'embedart',
  version: '1.0.0',
  authors: ['The Chard authors'],
  description: "Puts albums' covers into their files' tags, and takes them out again.",
  category: 'tags',
};

const DEFAULTS = {
  auto: true,
  ifempty: false,
  maxwidth: 0,
  quality: 0,
  remove_art_file: false,
  clearart_on_import: false,
  compare_threshold: 0,
};
const YES = { name: 'yes', short: 'y', help: 'do not ask first' };

const planOf = (title: Message, steps: Step[]): Plan => ({ label: title.message, title, steps, notes: [] });
const clearing = (items: readonly Item[]): Plan =>
  planOf(
    msg('remove-pictures', 'Remove embedded pictures'),
    items.map(({ id, path }) => ({ kind: 'tags', item: id, path, tags: {}, pictures: [] })),
  );

export function setup(context: PluginContext): void {
  const options = context.options(DEFAULTS);
  const { config, covers, files, format, library, log } = context;
  if (options.compare_threshold)
    log.warning(msg('unsupported-option', 'compare_threshold is not supported: covers are embedded without comparing'));

  async function prepare(source: Blob, name: string): Promise<Uint8Array> {
    const image = new Uint8Array(await source.arrayBuffer());
    if (!context.imageType(image)) throw new ChardError(msg('not-an-image', '{name} is not an image', { name }));
    return options.maxwidth > 0 ? covers.shrink(image, options.maxwidth, options.quality) : image;
  }

  const embedding = (items: readonly Item[], cover: Uint8Array): Promise<Plan> =>
    covers.planEmbedding(
      items.map(({ id }) => id),
      cover,
      { ifEmpty: options.ifempty },
    );

  /** The cover file goes only once it is in every one of the album's tracks. */
  async function embedAlbum(album: Album, apply: (plan: Plan) => Promise<Outcome>): Promise<void> {
    const path = String(album.stored('artpath'));
    const items = album.items();
    const title = msg('embed-covers', 'Embed covers');
    const { steps } = await embedding(items, await prepare(await files.open(path), path));
    const { problems, cancelled } = await apply(planOf(title, steps));
    if (options.remove_art_file && steps.length === items.length && problems.length === 0 && !cancelled) {
      await apply(planOf(title, (await covers.planFiles([{ album: album.id, cover: null }])).steps));
    }
  }

  async function applyAndLog(plan: Plan, batch?: number): Promise<Outcome> {
    const outcome = await context.changes.apply(plan, { batch });
    for (const problem of outcome.problems) log.warning(problem);
    return outcome;
  }

  if (options.auto && config.import.write) {
    context.on('art_set', async ({ album }) => {
      if (album.stored('artpath')) await embedAlbum(album, applyAndLog);
    });
  }
  if (options.clearart_on_import) {
    context.on('import_task_files', async ({ items, written, batch }) => {
      // A cover that came with the import has been embedded by now, and stays.
      const bare = items.filter((item) => !(options.auto && item.album()?.stored('artpath')));
      if (written) await applyAndLog(clearing(bare), batch);
    });
  }

  async function agreed({ console, options: given }: CommandCall, models: readonly (Item | Album)[]): Promise<boolean> {
    if (models.length === 0) throw new ChardError(msg('no-match', 'nothing matches'));
    if (given.flag('yes')) return true;
    const isAlbum = models[0]!.kind === 'album';
    for (const model of models) console.print(format.model(model));
    return console.confirm(`Modify artwork for ${format.count(models.length, isAlbum ? 'album' : 'file')}?`, true);
  }

  async function embedAlbums(call: CommandCall): Promise<void> {
    const albums = library.albums(call.query);
    if (!(await agreed(call, albums))) return;
    let batch: number | undefined;
    const apply = async (plan: Plan): Promise<Outcome> => {
      const outcome = await call.apply(plan, { batch });
      batch ??= outcome.batch?.id;
      return outcome;
    };
    for (const album of albums) {
      call.signal.throwIfAborted();
      const name = format.model(album);
      if (!album.stored('artpath')) call.console.note(`No album art present for ${name}`);
      else {
        call.console.print(`Embedding album art into ${name}`);
        await embedAlbum(album, apply).catch((cause: Error) => call.console.fail(`${name}: ${cause.message}`));
      }
    }
  }

  async function download(url: string, signal: AbortSignal): Promise<Blob> {
    return (await context.request(url, { signal, timeout: 60 })).blob();
  }

  context.add.command({
    name: 'embedart',
    help: "embed each album's cover, or one image, into files",
    usage: '[QUERY]',
    options: [
      { name: 'file', short: 'f', value: 'PATH', help: 'embed this image into the matching tracks' },
      { name: 'url', short: 'u', value: 'URL', help: 'embed the image at this address' },
      YES,
    ],
    async run(call) {
      const [file, url] = [call.options.value('file'), call.options.value('url')];
      const name = file ?? url;
      if (name === undefined) return embedAlbums(call);
      const source = file === undefined ? download(name, call.signal) : files.open(call.resolvePath(file));
      const cover = await prepare(await source, name);
      const items = library.items(call.query);
      if (await agreed(call, items)) await call.apply(await embedding(items, cover));
    },
  });
  context.add.command(extractCommand(context));
  context.add.command({
    name: 'clearart',
    help: "remove the pictures from files' tags",
    usage: '[QUERY]',
    options: [YES],
    async run(call) {
      const items = library.items(call.query);
      if (await agreed(call, items)) await call.apply(clearing(items));
    },
  });
}
