// What the app's forms choose, as the settings of a conversion.
import type { Message } from '../../i18n/message.js';
import type { OperationContext } from '../../operations/context.js';
import { Converter } from '../../operations/convert/converter.js';
import { BUILT_IN_FORMATS } from '../../operations/convert/formats.js';
import { CONVERT_DEFAULTS, type ConvertSettings } from '../../operations/convert/settings.js';
import { readOptions } from '../../plugins/runtime/options.js';
import { reasonOf } from '../../util/errors.js';

export interface FormatChoice {
  /** The `id` of a `FormatOffer`. */
  format: string;
  kbps?: number;
  /** Lossy files are taken as they are. */
  keepsLossy: boolean;
}

export interface FormatOffer {
  id: string;
  title: string;
  /** It comes from the config. */
  isOwn: boolean;
  bitrates: readonly number[];
  usual?: number;
  /** Why it cannot be used here. */
  obstacle?: Message;
}

const OWN = 'own:';
/** A file of the chosen format is converted once its bitrate is this many times the chosen one. */
const MARGIN = 1.25;

/** Its section counts whether or not the plugin is on. */
const configured = ({ config }: OperationContext): ConvertSettings =>
  readOptions('convert', config.sections.convert, CONVERT_DEFAULTS, () => {});

export function settingsFor(context: OperationContext, { format, kbps, keepsLossy }: FormatChoice): ConvertSettings {
  const config = configured(context);
  const common = {
    ...config,
    ...{
      force: false,
      refresh: false,
      keep_new: false,
      link: false,
      hardlink: false,
      playlist: '',
      copy_album_art: true,
    },
    never_convert_lossy_files: keepsLossy,
  };
  if (format.startsWith(OWN)) return { ...common, format: format.slice(OWN.length) };
  const builtIn = { formats: {}, command: '', opts: '', extension: '' };
  return { ...common, ...builtIn, format, kbps, max_bitrate: kbps ? kbps * MARGIN : null };
}

export function formatOffers(context: OperationContext): FormatOffer[] {
  const { formats, format, command, opts } = configured(context);
  const builtIn = [...BUILT_IN_FORMATS].map(([id, { title, bitrates, usual }]) => ({
    id,
    title,
    bitrates,
    usual,
    isOwn: false,
  }));
  const own = (command || opts ? [format] : Object.keys(formats)).map((title): FormatOffer => {
    const offer = { id: OWN + title, title, isOwn: true, bitrates: [] };
    try {
      new Converter(context, settingsFor(context, { format: offer.id, keepsLossy: false })).requireProgram();
      return offer;
    } catch (cause) {
      return { ...offer, obstacle: reasonOf(cause) };
    }
  });
  return [...builtIn, ...own];
}
