import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DiskView } from '../../../src/changes/disk.js';
import { createNodeCompute } from '../../../src/hosts/node/compute.js';
import { CONVERT_DEFAULTS, type ConvertSettings } from '../../../src/operations/convert/settings.js';
import { scanFolder } from '../../../src/operations/refresh/scan.js';
import type { FileSystem } from '../../../src/platform/file-system.js';
import { writeTags, type TagChanges, type WriteOptions } from '../../../src/tags/index.js';
import { bytesOf } from '../../support/audio.js';
import { testSession } from '../../support/session.js';
import { encode, sine, type Sound } from '../../support/sound.js';

export const settingsWith = (given: Partial<ConvertSettings> = {}): ConvertSettings => ({
  ...CONVERT_DEFAULTS,
  ...given,
});

const sounds = new Map<string, Promise<File>>();

/** A second of a tone, on Ana's album Day. */
export async function track(extension: string, tags: TagChanges, sound: Partial<Sound> = {}, options?: WriteOptions) {
  const key = JSON.stringify([extension, sound]);
  if (!sounds.has(key)) sounds.set(key, encode({ wave: sine(440), seconds: 1, ...sound }, extension));
  return bytesOf(
    await writeTags(await sounds.get(key)!, { artist: 'Ana', albumartist: 'Ana', album: 'Day', ...tags }, options),
  );
}

export async function libraryOf(files: Record<string, string | Uint8Array>, config = '') {
  const session = await testSession({ files, config, host: { compute: createNodeCompute() } });
  await scanFolder(session);
  return session;
}

export async function filesIn(files: FileSystem, folder = ''): Promise<string[]> {
  const entries = await new DiskView(files).tree(folder);
  return entries.flatMap(({ path, kind }) => (kind === 'file' ? [path] : [])).sort();
}

export const read = async (files: FileSystem, path: string) => bytesOf(await files.open(path));

interface Probed {
  streams: {
    codec_name: string;
    codec_type: string;
    sample_rate?: string;
    channels?: number;
    width?: number;
    tags?: object;
  }[];
  format: { duration: string; tags?: object };
}

/** What ffprobe sees in a file, and the MD5 of what ffmpeg decodes from it. */
export function probe(bytes: Uint8Array, extension: string) {
  const folder = mkdtempSync(join(tmpdir(), 'chard-probe-'));
  try {
    const path = join(folder, `file.${extension}`);
    writeFileSync(path, bytes);
    const run = (program: string, ...words: string[]) =>
      execFileSync(program, ['-v', 'error', ...words], { encoding: 'utf8' });
    const { streams, format } = JSON.parse(
      run('ffprobe', '-of', 'json', '-show_streams', '-show_format', path),
    ) as Probed;
    const audio = streams.find(({ codec_type }) => codec_type === 'audio')!;
    const tags = Object.entries({ ...format.tags, ...audio.tags }).map(
      ([name, value]) => [name.toLowerCase(), value] as const,
    );
    return {
      codec: audio.codec_name,
      rate: Number(audio.sample_rate),
      channels: audio.channels,
      seconds: Number(format.duration),
      tags: Object.fromEntries(tags),
      pictures: streams
        .filter(({ codec_type }) => codec_type === 'video')
        .map(({ codec_name, width }) => `${codec_name} ${width}`),
      md5:
        extension === 'flac' || audio.codec_name === 'alac'
          ? run('ffmpeg', '-i', path, '-map', '0:a', '-f', 'md5', '-')
          : undefined,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
