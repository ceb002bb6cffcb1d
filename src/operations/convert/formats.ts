// The formats that need no config. Each gives FFmpeg's options for a source, so that odd ones convert too.
import { isDsd, isLossless } from '../../audio/lossless.js';
import type { Values } from '../../library/fields.js';

export interface BuiltInFormat {
  title: string;
  extension: string;
  /** As a track's `format` has it. */
  format: string;
  /** The bitrates on offer, in kbit/s. None for a lossless format. */
  bitrates: readonly number[];
  /** The one that the app offers first. */
  usual?: number;
  options(source: Values, kbps: number | undefined): string[];
}

/** Whether a lossless `format` would round or clip the source, as it does floats and 32-bit samples. */
export const isTooDeepFor = (format: unknown, source: Values): boolean =>
  (format === 'FLAC' || format === 'ALAC') && isLossless(source) && Number(source.bitdepth) > 24;

/** Lossy encoders refuse high rates, or spend their bits on what nobody hears. */
function audibleRate({ samplerate }: Values): string[] {
  const rate = Number(samplerate);
  return rate > 48_000 ? ['-ar', rate % 44_100 === 0 ? '44100' : '48000'] : [];
}

const channelsOf = ({ channels }: Values): number => Number(channels) || 2;
const atMostStereo = (source: Values): string[] => (channelsOf(source) > 2 ? ['-ac', '2'] : []);

/** Encoders know each count of channels in one layout alone: 5.1 with side speakers is not it. */
const usualLayout = (source: Values): string[] =>
  channelsOf(source) > 2 ? ['-af', 'aformat=channel_layouts=7.1|6.1|5.1|5.0|quad|3.0'] : [];

/** A bitrate is meant for stereo. */
const bitrate = (source: Values, kbps: number): string[] => [
  '-b:a',
  `${Math.round((kbps * Math.max(2, channelsOf(source))) / 2)}k`,
];

/** DSD becomes 24 bits at 88.2 kHz. A lossy source decodes to floats, which would become 24 bits for nothing. */
const pcm = (source: Values, sixteenBits: string): string[] =>
  isDsd(source) ? ['-ar', '88200'] : isLossless(source) ? [] : ['-sample_fmt', sixteenBits];

const MP3_LEVELS: Record<number, string[]> = { 130: ['-q:a', '5'], 245: ['-q:a', '0'], 320: ['-b:a', '320k'] };
const VORBIS_LEVELS: Record<number, string> = { 80: '1', 160: '5', 256: '8' };

export const BUILT_IN_FORMATS: ReadonlyMap<string, BuiltInFormat> = new Map<string, BuiltInFormat>([
  [
    'mp3',
    {
      title: 'MP3',
      extension: '.mp3',
      format: 'MP3',
      bitrates: [130, 190, 245, 320],
      usual: 190,
      options: (source, kbps = 0) => [
        ...['-c:a', 'libmp3lame', ...(MP3_LEVELS[kbps] ?? ['-q:a', '2'])],
        ...audibleRate(source),
        ...atMostStereo(source),
      ],
    },
  ],
  [
    'opus',
    {
      title: 'Opus',
      extension: '.opus',
      format: 'Opus',
      bitrates: [64, 96, 128, 192],
      usual: 96,
      options: (source, kbps = 96) => ['-c:a', 'libopus', ...bitrate(source, kbps), ...usualLayout(source)],
    },
  ],
  [
    'aac',
    {
      title: 'AAC',
      extension: '.m4a',
      format: 'AAC',
      bitrates: [128, 192, 256],
      usual: 192,
      options: (source, kbps) => [
        ...['-c:a', 'aac', ...(kbps ? bitrate(source, kbps) : ['-q:a', '1'])],
        ...audibleRate(source),
        ...usualLayout(source),
      ],
    },
  ],
  [
    'ogg',
    {
      title: 'Ogg Vorbis',
      extension: '.ogg',
      format: 'OGG',
      bitrates: [80, 112, 160, 256],
      usual: 160,
      options: (source, kbps = 0) => [
        ...['-c:a', 'libvorbis', '-q:a', VORBIS_LEVELS[kbps] ?? '3'],
        ...audibleRate(source),
        ...usualLayout(source),
      ],
    },
  ],
  [
    'wma',
    {
      title: 'WMA',
      extension: '.wma',
      format: 'Windows Media',
      bitrates: [128, 192],
      usual: 192,
      options: (source, kbps = 128) => [
        ...['-c:a', 'wmav2', '-b:a', `${kbps}k`],
        ...audibleRate(source),
        ...atMostStereo(source),
      ],
    },
  ],
  [
    'flac',
    {
      title: 'FLAC',
      extension: '.flac',
      format: 'FLAC',
      bitrates: [],
      options: (source) => ['-c:a', 'flac', ...pcm(source, 's16')],
    },
  ],
  [
    'alac',
    {
      title: 'Apple Lossless',
      extension: '.m4a',
      format: 'ALAC',
      bitrates: [],
      options: (source) => ['-c:a', 'alac', ...pcm(source, 's16p')],
    },
  ],
]);

const ALIASES = new Map([
  ['vorbis', 'ogg'],
  ['windows media', 'wma'],
  ['wave', 'wav'],
]);

/** The one name of a format, as the config or a track's `format` may spell it. */
export const formatName = (name: string): string => ALIASES.get(name.toLowerCase()) ?? name.toLowerCase();
