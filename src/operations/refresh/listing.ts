import { extension } from '../../util/path.js';
import { isAudioPath } from '../../tags/index.js';
import type { Folder } from './walk.js';

/** Reading goes by content, so a file with no extension is worth a try. */
export const mayBeAudio = (path: string): boolean => isAudioPath(path) || extension(path) === '';

/** Walks on by itself, ahead of whoever reads its files, so that the total is known early. */
export class Listing {
  readonly folders: Folder[] = [];
  /** Never fails: a walk reports its troubles in its folders. */
  readonly finished: Promise<void>;
  /** How many files may be audio, once all are listed. */
  total: number | undefined;
  private wake: (() => void) | undefined;

  constructor(walk: AsyncIterable<Folder>, signal?: AbortSignal) {
    this.finished = this.collect(walk, signal);
  }

  async *audioFiles(): AsyncGenerator<string> {
    for (let next = 0; ; next++) {
      while (next === this.folders.length && this.total === undefined) {
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
      const folder = this.folders[next];
      if (!folder) return;
      yield* folder.files.filter(mayBeAudio);
    }
  }

  private async collect(walk: AsyncIterable<Folder>, signal?: AbortSignal): Promise<void> {
    let count = 0;
    for await (const folder of walk) {
      if (signal?.aborted) break;
      this.folders.push(folder);
      count += folder.files.filter(mayBeAudio).length;
      this.wake?.();
    }
    this.total = count;
    this.wake?.();
  }
}
