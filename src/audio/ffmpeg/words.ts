import type { Span } from '../../tags/binary/source.js';
import type { Excerpt } from '../types.js';

/** Containers of audio alone. FFmpeg also knows playlists and scripts, which would make it open what they name. */
const CONTAINERS = 'aac,aiff,ape,asf,caf,dsf,flac,iff,matroska,mov,mp3,mpc,mpc8,ogg,tta,w64,wav,wv';

/** Keeps each reading of `source` to that one file, whatever it holds. */
export const confined = (words: readonly string[], source: string, formats = CONTAINERS): string[] =>
  words.flatMap((word, i) =>
    word === '-i' && words[i + 1]?.replace(/^file:/, '') === source
      ? ['-protocol_whitelist', 'file,subfile', '-format_whitelist', formats, word]
      : [word],
  );

/** FFmpeg's name for some bytes of a file. */
export const partOf = (path: string, { start, end }: Span): string =>
  `subfile,,start,${start},end,${end},,:file:${path}`;

const option = (name: string, value: number | undefined): string[] => (value ? [name, String(value)] : []);

/** Decodes the first audio stream to a WAV stream of floats, and prints errors alone. */
export function decodingWords(
  source: string,
  dest: string,
  { from, seconds, rate, channels }: Excerpt,
  isMp3: boolean,
): string[] {
  // With `buffer` the MP3 decoder mutes every frame that ends in stuffing, as those of some encoders do.
  const checks = isMp3 ? 'crccheck+bitstream' : 'crccheck+bitstream+buffer';
  const words = [
    ...['-hide_banner', '-nostats', '-loglevel', 'repeat+error', '-threads', '1', '-filter_threads', '1'],
    ...['-err_detect', checks, ...option('-ss', from), '-i', source],
    ...['-map', '0:a:0', '-map_metadata', '-1', '-map_chapters', '-1'],
    ...[...option('-t', seconds), ...option('-ar', rate), ...option('-ac', channels)],
    ...['-c:a', 'pcm_f32le', '-bitexact', '-flush_packets', '0', '-f', 'wav', dest],
  ];
  return confined(words, source);
}

/** For a name of our own making: anything else in it could mean something to a program. */
export const safeExtension = (extension: string): string => /[\w.+-]{1,20}$/.exec(extension)?.[0] ?? 'bin';

export const extensionOf = (file: Blob): string =>
  /\.(\w{1,8})$/.exec((file as Partial<File>).name ?? '')?.[1] ?? 'bin';
