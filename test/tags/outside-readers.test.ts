import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, openAsBlob, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { applyPatch, prepareWrite, readTags, writeTags } from '../../src/tags/index.js';
import { AUDIO_FORMATS, audioBytes, bytesOf, FIXTURES } from '../support/audio.js';
import { canRun } from '../support/programs.js';
import { expectSameBytes, FULL_TAGS, noisyImage } from './support.js';

const PYTHON = '/usr/bin/python3';
const READ_WITH_MEDIAFILE = `
import json, sys, mediafile
files = [mediafile.MediaFile(path) for path in sys.argv[1:]]
def read(file):
    fields = {name: getattr(file, name) for name in file.fields() if name not in ('art', 'images')}
    return {**fields, 'cover': len(file.art)}
json.dump([read(file) for file in files], sys.stdout, default=str)`;

const folder = mkdtempSync(join(tmpdir(), 'chard-tags-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, data: Uint8Array): string {
  writeFileSync(join(folder, name), data);
  return join(folder, name);
}

/** A hash of each file's decoded audio. Any complaint, such as a bad Ogg checksum, fails the test. */
function decoded(...paths: string[]): string[] {
  const inputs = paths.flatMap((path) => ['-i', path]);
  const maps = paths.flatMap((_, n) => ['-map', `${n}:a`]);
  const { stdout, stderr } = spawnSync('ffmpeg', ['-v', 'error', ...inputs, ...maps, '-f', 'streamhash', '-']);
  expect(String(stderr).replace(/.*(mjpeg|Last message).*\n/g, '')).toBe('');
  const hashes = String(stdout).match(/SHA256=\w+/g) ?? [];
  expect(hashes).toHaveLength(paths.length);
  return hashes;
}

it.skipIf(!canRun(PYTHON, '-c', 'import mediafile'))("beets' mediafile reads every field and the cover", async () => {
  const cover = noisyImage(100_000);
  const paths = [];
  for (const format of AUDIO_FORMATS)
    paths.push(saved(FIXTURES[format], await audioBytes(format, FULL_TAGS, { cover })));
  paths.push(saved('old.mp3', await audioBytes('mp3', FULL_TAGS, { cover, id3v23: true })));
  const found = JSON.parse(String(execFileSync(PYTHON, ['-c', READ_WITH_MEDIAFILE, ...paths])));
  for (const [n, fields] of found.entries()) {
    const known = Object.entries(FULL_TAGS).filter(([field]) => field in fields);
    expect(known.length).toBeGreaterThan(55);
    expect(fields, paths[n]).toMatchObject({ ...Object.fromEntries(known), cover: cover.length });
  }
});

describe.skipIf(!canRun('ffmpeg', '-version'))('ffmpeg', () => {
  it('decodes the same audio once a file on disk has grown', async () => {
    const [before, after] = [[] as string[], [] as string[]];
    for (const format of AUDIO_FORMATS) {
      before.push(saved(`bare-${FIXTURES[format]}`, await audioBytes(format)));
      const written = (await prepareWrite(await openAsBlob(before.at(-1)!), FULL_TAGS, {
        cover: noisyImage(200_000),
      }))!;
      after.push(saved(`full-${FIXTURES[format]}`, await bytesOf(written.data)));
      const undone = await applyPatch(await openAsBlob(after.at(-1)!), written.undo);
      expectSameBytes(await bytesOf(undone.data), await audioBytes(format));
    }
    expect(decoded(...after)).toEqual(decoded(...before));
  });

  it.each([
    ['a fragmented MP4', 'a.m4a', '-movflags frag_keyframe+empty_moov -frag_duration 300000'],
    ['an MP4 with no metadata atoms', 'b.m4a', '-movflags faststart -f mov'],
    ['an RF64 WAV', 'c.wav', '-rf64 always'],
    ['an MPEG layer 2 file', 'd.mp2', '-b:a 64k'],
  ])('and in %s', async (_, name, options) => {
    const path = join(folder, name);
    execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', 'sine=d=1', ...options.split(' '), path]);
    const written = await writeTags(await openAsBlob(path), { title: 'Grown', lyrics: 'la'.repeat(5000) });
    expect(await readTags(written)).toMatchObject({ title: 'Grown', samplerate: 44100 });
    const [before, after] = decoded(path, saved(`new-${name}`, await bytesOf(written)));
    expect(after).toBe(before);
  });
});
