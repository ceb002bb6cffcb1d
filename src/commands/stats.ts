import type { FieldValue } from '../library/fields.js';
import { messageOf } from '../util/errors.js';
import { mapAhead } from '../util/map-ahead.js';
import { READS_AHEAD } from '../operations/refresh/read-tracks.js';
import { humanBytes, humanSeconds } from './shared/amounts.js';
import type { Command, CommandCall } from './types.js';

export const statsCommand: Command = {
  name: 'stats',
  help: 'count the tracks that match a query, with their time and size',
  usage: '[QUERY]',
  options: [{ name: 'exact', short: 'e', help: 'measure the files, and give exact figures' }],
  async run(call) {
    const { library } = call.session;
    const ids = library.queries.ids('item', call.query, { sort: [] });
    const column = (field: string): (FieldValue | undefined)[] => library.column('item', field, ids);
    const [lengths, bitrates] = [column('length').map(Number), column('bitrate').map(Number)];
    const time = lengths.reduce((sum, length) => sum + length, 0);
    const exact = call.options.flag('exact');
    const size = exact
      ? await measure(call, library.column('item', 'path', ids, { stored: true }).map(String))
      : lengths.reduce((sum, length, row) => sum + Math.trunc((length * bitrates[row]!) / 8), 0);
    call.console.print(
      [
        `Tracks: ${ids.length}`,
        `Total time: ${humanSeconds(time)}${exact ? ` (${time.toFixed(2)} seconds)` : ''}`,
        exact ? `Total size: ${humanBytes(size)} (${size} bytes)` : `Approximate total size: ${humanBytes(size)}`,
        `Artists: ${new Set(column('artist')).size}`,
        `Albums: ${new Set(column('album_id').filter(Boolean)).size}`,
        `Album artists: ${new Set(column('albumartist')).size}`,
      ].join('\n'),
    );
  },
};

function measure({ session, console, signal }: CommandCall, paths: string[]): Promise<number> {
  async function sizeOf(path: string): Promise<number> {
    const found = await session.host.files.stat(path).catch(messageOf);
    if (found && typeof found !== 'string') return found.size;
    console.note(`could not get size of ${path}: ${found ?? 'it is missing'}`);
    return 0;
  }
  return console.progress('Measuring', async ({ onProgress }) => {
    let [total, done] = [0, 0];
    for await (const size of mapAhead(paths, READS_AHEAD, sizeOf)) {
      signal.throwIfAborted();
      total += size;
      onProgress?.({ done: ++done, total: paths.length });
    }
    return total;
  });
}
