import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Plugin } from 'vite';

const PACKAGE = join(dirname(createRequire(import.meta.url).resolve('@ffmpeg/core')), '../..');
const read = (path: string): Buffer => readFileSync(join(PACKAGE, path));
const { version } = JSON.parse(read('package.json').toString()) as { version: string };

/** Named by version: the app keeps these files for good, and those of two versions must never meet. */
const FOLDER = `ffmpeg-${version}`;

const NOTICE = `This folder holds FFmpeg, as built for WebAssembly by the ffmpeg.wasm project: the npm package
@ffmpeg/core ${version}. Both files are unmodified. ffmpeg-core.bin is ffmpeg-core.wasm, gzipped.

FFmpeg is copyright the FFmpeg developers, and the libraries built into it are copyright their authors.
This build is free software under the GNU General Public License, version 2 or later, and comes with
no warranty. The licence is in COPYING.txt.

Source:
  The build, with the list of its libraries and their versions: https://github.com/ffmpegwasm/ffmpeg.wasm
  FFmpeg 5.1.4: https://github.com/FFmpeg/FFmpeg/tree/n5.1.4

Chard runs it as a separate program, by its command line. Chard itself is under the MIT licence.
`;

/** src/audio/ffmpeg/download.ts reads the first two. */
const FILES = new Map<string, () => Buffer | string>([
  ['ffmpeg-core.js', () => read('dist/esm/ffmpeg-core.js')],
  ['ffmpeg-core.bin', () => gzipSync(read('dist/esm/ffmpeg-core.wasm'))],
  ['NOTICE.txt', () => NOTICE],
  ['COPYING.txt', () => readFileSync(new URL('licences/GPL-2.0.txt', import.meta.url))],
]);

/** Puts FFmpeg's files beside the app, and their folder's name in `import.meta.env.FFMPEG_FOLDER`. */
export function ffmpeg(): Plugin {
  return {
    name: 'chard-ffmpeg',
    config: () => ({ define: { 'import.meta.env.FFMPEG_FOLDER': JSON.stringify(FOLDER) } }),
    generateBundle() {
      for (const [name, make] of FILES) this.emitFile({ type: 'asset', fileName: `${FOLDER}/${name}`, source: make() });
    },
    configureServer(server) {
      server.middlewares.use(`/${FOLDER}`, (request, response, next) => {
        const make = FILES.get(request.url?.replace(/^\/|\?.*/g, '') ?? '');
        if (make) response.end(make());
        else next();
      });
    },
  };
}
