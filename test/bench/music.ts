import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { writeTags } from '../../src/tags/index.js';
import { releases } from './catalog.js';

/** Seconds of noise that make each file too long for its head and tail to come in one read, as real music is. */
const SECONDS = { '.mp3': 20, '.flac': 2, '.m4a': 20, '.opus': 24 };
const TAGS = ['title', 'artist', 'album', 'albumartist', 'year', 'track', 'tracktotal', 'disc', 'label', 'mb_trackid'];

/** Writes the catalog as real files. One release in ten has a cover of 500 KB in each file. Needs ffmpeg. */
export async function writeMusic(folder: string, count: number, scratch: string, short = false): Promise<void> {
  const generate = (name: string, source: string, ...options: string[]) => {
    execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', source, ...options, join(scratch, name)]);
    return readFileSync(join(scratch, name));
  };
  const noise = 'color=gray:size=410x410,format=rgb24,noise=alls=100:allf=u';
  const cover = generate('cover.png', noise, '-frames:v', '1', '-pix_fmt', 'rgb24');
  const audio = new Map(
    Object.entries(SECONDS).map(([ending, seconds]) => [
      ending,
      generate(`noise${ending}`, `anoisesrc=d=${short ? seconds / 2 : seconds}:seed=1`),
    ]),
  );
  for (const [n, { tracks }] of [...releases(count)].entries()) {
    for (const { fixed } of tracks) {
      const path = join(folder, String(fixed.path).replace(/\.+(?=\.)/, ''));
      const tags = { ...Object.fromEntries(TAGS.map((field) => [field, fixed[field]!])), comp: fixed.comp === 1 };
      const file = await writeTags(new Blob([audio.get(extname(path))!]), tags, n % 10 === 0 ? { cover } : {});
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, new Uint8Array(await file.arrayBuffer()));
    }
  }
}
