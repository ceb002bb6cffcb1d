import { isLossless } from '../../audio/lossless.js';
import { msg } from '../../i18n/message.js';
import type { Values } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import { ChardError } from '../../util/errors.js';
import { formatName } from './formats.js';
import type { ConvertSettings } from './settings.js';

function maxBitrate({ max_bitrate: given }: ConvertSettings): number {
  if (given === null || given === false || /^(none)?$/i.test(String(given))) return Infinity;
  if (Number(given) >= 0) return Number(given) * 1000;
  throw new ChardError(
    msg('bad-max-bitrate', 'convert.max_bitrate must be a number of kbit/s, not {value}.', {
      value: JSON.stringify(given),
    }),
  );
}

/** Tells the tracks that are converted from those that are taken as they are. The first rule that applies wins. */
export function needsConverting(
  library: LibraryCore,
  settings: ConvertSettings,
): (id: number, source: Values) => boolean {
  const spared = new Set(settings.no_convert.trim() && !settings.force ? library.ids('item', settings.no_convert) : []);
  const limit = maxBitrate(settings);
  return (id, source) => {
    if (settings.force) return true;
    if (spared.has(id) || (settings.never_convert_lossy_files && !isLossless(source))) return false;
    return Number(source.bitrate) >= limit || formatName(String(source.format)) !== formatName(settings.format);
  };
}
