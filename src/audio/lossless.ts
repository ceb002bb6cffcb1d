import type { Values } from '../library/fields.js';

const LOSSLESS = new Set(['ape', 'flac', 'alac', 'wave', 'aiff', 'wavpack', 'tta', 'pcm', 'truehd']);

export const isDsd = ({ format }: Values): boolean => /^dsd/i.test(String(format));

/** By a track's `format` alone. */
export const isLosslessFormat = (format: string): boolean => isDsd({ format }) || LOSSLESS.has(format.toLowerCase());

/** Windows Media is lossless too where it has a bitrate that no lossy profile reaches. */
export const isLossless = (source: Values): boolean =>
  isLosslessFormat(String(source.format)) ||
  (source.format === 'Windows Media' && Number(source.bitrate) > 220_000 * Number(source.channels || 2));
