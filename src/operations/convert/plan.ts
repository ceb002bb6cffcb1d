// Works out what becomes of each track. It changes nothing.
import { mapAll } from '../../changes/helpers.js';
import type { Problem } from '../../changes/types.js';
import { msg } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Item } from '../../library/types.js';
import { fileError } from '../../platform/file-errors.js';
import { about } from '../../util/errors.js';
import { groupBy } from '../../util/group-by.js';
import { extension, foldPath, join, stemOf, withoutExtension } from '../../util/path.js';
import type { Converter } from './converter.js';
import { coverFiles } from './cover-files.js';
import { distinctPaths, numbered, stemsOf } from './names.js';
import { problemAt } from './run.js';
import type { Conversion, ConversionPlan, ConvertRequest, Destination } from './types.js';

/** Which track each copy was made of, so that a later run does not take it for another's. An id may be given out again. */
const madeOf = (library: LibraryCore) => library.records<{ id: number; added: number }>('converted');
const keyOf = ({ source = '' }: Destination, path: string): string => `${source}\n${foldPath(path)}`;

export function noteMade(library: LibraryCore, destination: Destination, path: string, item: Item): void {
  madeOf(library).set(keyOf(destination, path), { id: item.id, added: Number(item.stored('added')) });
}

function ownersIn(library: LibraryCore, destination: Destination): Map<string, number> {
  const entries = madeOf(library).entries(keyOf(destination, destination.root));
  const live = entries.filter(([, { id, added }]) => Number(library.item(id)?.stored('added')) === added);
  return new Map(live.map(([key, { id }]) => [key.slice(keyOf(destination, '').length), id]));
}

class Planner {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  private readonly claimed = new Set<string>();
  private tracks: Set<string> | undefined;

  constructor(private readonly converter: Converter) {}

  /** The converted file goes beside its original, under a name that is free. */
  async successor(item: Item, keptAt?: string): Promise<Conversion> {
    const { files } = this.converter.context.host;
    const wanted = withoutExtension(item.path) + this.converter.encoder.extension;
    const common = { action: 'convert', id: item.id, from: item.path, supersedes: true, keptAt } as const;
    if (foldPath(wanted) === foldPath(item.path)) return { ...common, path: item.path, replaces: true };
    for (let number = 0; ; number++) {
      const path = numbered(wanted, number, (name) => files.legalName(name));
      if (this.isTrack(path) || this.claimed.has(foldPath(path))) continue;
      this.claimed.add(foldPath(path));
      if (!(await files.stat(path))) return { ...common, path };
    }
  }

  async into(destination: Destination, items: readonly Item[]): Promise<Conversion[]> {
    const { converter } = this;
    const { settings, context } = converter;
    const legalName = (name: string): string => destination.files.legalName(name);
    const stems = stemsOf(
      context.library,
      items.map(({ id }) => id),
      settings,
      legalName,
    );
    const owners = ownersIn(context.library, destination);
    const wanted = new Map<number, string>();
    for (const item of items) {
      const stem = stems.get(item.id)!;
      const ending = settings.keep_new ? extension(item.path).toLowerCase() : converter.extensionFor(item);
      if (typeof stem === 'string') wanted.set(item.id, join(destination.root, stem + ending));
      else this.problems.push({ path: item.path, ...about(item.path, stem) });
    }
    const paths = distinctPaths(wanted, owners, legalName);
    const earlier = groupBy(settings.keep_new ? owners : [], ([, id]) => id);
    const planned = await mapAll(items, async (item) => {
      const path = paths.get(item.id);
      if (path === undefined) return [];
      // A run that is taken up again finds tracks converted whose originals it has put away.
      const isPutAway = earlier
        .get(item.id)
        ?.some(([held]) => held !== foldPath(path) && stemOf(held).startsWith(stemOf(wanted.get(item.id)!)));
      if (isPutAway && !converter.converts(item)) return [];
      return this.conversionOf(item, destination, path).catch((cause: unknown) => {
        this.problems.push(problemAt(item.path, cause));
        return [];
      });
    });
    return planned.flat();
  }

  private async conversionOf(item: Item, { files, source }: Destination, path: string): Promise<Conversion> {
    const { converter } = this;
    const { settings, context } = converter;
    const [original, present] = await Promise.all([context.host.files.stat(item.path), files.stat(path)]);
    if (!original) throw fileError('missing', item.path);
    const common = { id: item.id, from: item.path, path };
    const converts = converter.converts(item);
    const link =
      converts || settings.keep_new ? undefined : settings.hardlink ? 'hardlink' : settings.link ? 'link' : undefined;
    // Neither an original that was put away nor a track of the library is ever made anew.
    const isOutdated =
      present &&
      settings.refresh &&
      original.mtime > present.mtime &&
      !link &&
      !settings.keep_new &&
      (source !== undefined || !this.isTrack(path));
    if (present && converts && settings.keep_new) {
      const taken = msg('original-place-taken', 'It is not converted, as a file is at "{path}", where it would go.', {
        path,
      });
      this.warnings.push({ path: item.path, ...about(item.path, taken) });
    }
    if (present && !isOutdated) return { ...common, action: 'skip' };
    if (converts && settings.keep_new) return this.successor(item, path);
    return { ...common, action: converts ? 'convert' : (link ?? 'copy'), replaces: Boolean(present) };
  }

  private isTrack(path: string): boolean {
    const { library } = this.converter.context;
    this.tracks ??= new Set(
      library.column('item', 'path', library.ids('item', 'id+'), { stored: true }).map((one) => foldPath(String(one))),
    );
    return this.tracks.has(foldPath(path));
  }
}

export async function planConversions(
  converter: Converter,
  { ids, destination }: ConvertRequest,
): Promise<ConversionPlan> {
  const { library } = converter.context;
  const items = [...new Set(Array.from(ids))].flatMap((id) => library.item(id) ?? []);
  const planner = new Planner(converter);
  const { problems, warnings } = planner;
  if (!destination) {
    const conversions = await mapAll(items, async (item): Promise<Conversion> => {
      return converter.converts(item)
        ? planner.successor(item)
        : { action: 'skip', id: item.id, from: item.path, path: item.path };
    });
    return { conversions, problems, warnings };
  }
  const conversions = await planner.into(destination, items);
  const placed = conversions.map(({ id, path, keptAt }) => ({ id, path: keptAt ?? path }));
  const covers = await mapAll(await coverFiles(converter, placed, destination.files), async ({ id, path, from }) =>
    (await destination.files.stat(path)) ? [] : [{ action: 'cover' as const, id, from, path }],
  );
  return { conversions: [...conversions, ...covers.flat()], problems, warnings };
}
