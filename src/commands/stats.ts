import { msg } from '../i18n/message.js';
import type { FieldValue } from '../library/fields.js';
import { measureFiles } from '../operations/refresh/measure.js';
import { humanBytes, humanSeconds } from '../util/amounts.js';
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
      ? await measure(call, ids)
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

async function measure({ session, console }: CommandCall, ids: ArrayLike<number>): Promise<number> {
  const { bytes, problems } = await console.progress(msg('measuring', 'Measuring'), (watch) =>
    measureFiles(session, ids, watch),
  );
  for (const { path, message } of problems) console.note(`could not get size of ${path}: ${message}`);
  return bytes;
}
