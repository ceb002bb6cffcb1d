import type { ConfigSection, ConfigValue } from '../../config/types.js';

/** The `convert` section of the config, by beets' names. `null` stands for an option that takes several kinds of value. */
export const CONVERT_DEFAULTS = {
  dest: '',
  format: 'mp3',
  formats: {} as ConfigSection,
  command: '',
  opts: '',
  extension: '',
  paths: {} as ConfigSection,
  playlist: '',
  tmpdir: '',
  threads: 0,

  force: false,
  no_convert: '',
  never_convert_lossy_files: false,
  max_bitrate: null as ConfigValue | null,
  refresh: false,
  link: false,
  hardlink: false,
  keep_new: false,

  write_metadata: true,
  id3v23: null as ConfigValue | null,
  embed: true,
  copy_album_art: false,
  album_art_maxwidth: 0,

  auto: false,
  auto_keep: false,
  delete_originals: false,
  pretend: false,
  quiet: false,
};

export type ConvertSettings = typeof CONVERT_DEFAULTS & {
  /** One of a built-in format's bitrates, in kbit/s. Without it, the format has beets' quality. */
  kbps?: number;
};
