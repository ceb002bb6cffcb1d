// `auto`: new music is converted on its way in, so that the music folder never holds the larger file.
import type { Plan, Producer } from '../../changes/types.js';
import type { Values } from '../../library/fields.js';
import type { Item } from '../../library/types.js';
import type { FileSystem } from '../../platform/file-system.js';
import { inspect } from '../../tags/index.js';
import { about, ChardError, reasonOf } from '../../util/errors.js';
import { piecesOf } from '../../util/free-buffer.js';
import type { OperationContext } from '../context.js';
import { tooDeep } from './check.js';
import { needsConverting } from './choice.js';
import { Converter, streamIn } from './converter.js';
import { isTooDeepFor } from './formats.js';
import type { ConvertSettings } from './settings.js';
import type { Warn } from './tagging.js';

export interface Incoming {
  extension: string;
  /** The track's `format` from now on, where that is known before the file is made. */
  format?: string;
  produce: Producer;
}

/** For each file, how it is converted, if it is. Nothing is converted until the import's plan runs. */
export function incomingConversions(
  context: OperationContext,
  settings: ConvertSettings,
  files: Pick<FileSystem, 'open'>,
  tracks: readonly { path: string; values: Values }[],
): (Incoming | undefined)[] {
  const { library, host } = context;
  const converter = new Converter(context, settings);
  // `no_convert` is a query, which only rows can answer.
  const rows = settings.no_convert ? tracks.map(({ path, values }) => library.adding('item', { ...values, path })) : [];
  const needs = rows.length > 0 ? library.rehearse(rows, () => needsConverting(library, settings)) : converter.needs;

  return tracks.map(({ path, values }, n) => {
    if (!needs(rows[n]?.id ?? 0, values)) return undefined;
    const { extension, format } = converter.encoder;
    if (settings.delete_originals && isTooDeepFor(format, values))
      return void host.log('warning', 'convert', about(path, tooDeep(format, values.bitdepth)));
    converter.requireProgram();
    async function* produce(signal: AbortSignal): AsyncGenerator<Uint8Array> {
      const warn: Warn = (reason) => host.log('warning', 'convert', about(path, reason));
      // The import names only the file that was to be made.
      const made = await converter
        .successorOf(await files.open(path), undefined, { signal }, warn)
        .catch((cause: unknown) => {
          throw cause instanceof ChardError && !signal.aborted ? new ChardError(about(path, reasonOf(cause))) : cause;
        });
      try {
        yield* piecesOf(made.file);
      } finally {
        await made.dispose();
      }
    }
    return { extension, format, produce };
  });
}

/** Gives imported tracks the bitrate and the like of the files that they got. */
export async function planStreams({ library, host }: OperationContext, items: readonly Item[]): Promise<Plan> {
  const changes = await Promise.all(
    items.map(async ({ id, path }) => {
      const { tags } = await inspect(await host.files.open(path));
      return library.editing('item', id, streamIn(tags)) ?? [];
    }),
  );
  const rows = changes.flat();
  return { label: '', steps: rows.length > 0 ? [{ kind: 'rows', rows }] : [], notes: [] };
}
