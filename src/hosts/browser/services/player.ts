import { gainsOf, type Gains } from '../../../audio/playback/gain.js';
import type { Piece, PieceRequest } from '../../../audio/playback/types.js';
import type { AudioContext } from '../../../audio/types.js';
import { msg } from '../../../i18n/message.js';
import type { Item } from '../../../library/types.js';
import { ChardError } from '../../../util/errors.js';
import { foregroundAudio } from '../foreground-audio.js';
import type { Workspace } from '../types.js';

export interface Playable {
  id: number;
  title: string;
  artist: string;
  album: string;
  albumId: number | undefined;
  format: string;
  /** In seconds. */
  length: number;
  bpm: number;
  gains: Gains | undefined;
}

/** The formats that browsers decode. ALAC is told from AAC by its format, as both are in .m4a files. */
const NATIVE = new Set(['MP3', 'FLAC', 'AAC', 'OGG', 'Opus', 'WAVE']);

function describe(item: Item): Playable {
  const text = (field: string): string => String(item.get(field) ?? '');
  return {
    id: item.id,
    title: text('title') || item.path,
    artist: text('artist'),
    album: text('album'),
    albumId: item.album()?.id,
    format: text('format'),
    length: Number(item.get('length')),
    bpm: Number(item.get('bpm')),
    gains: gainsOf((field) => item.stored(field)),
  };
}

export interface PlayerService {
  /** From now on, what plugins add to the queue is published as `enqueue`. */
  listen(): void;
  /** `undefined` for a track that has left the library. */
  describe(ids: number[]): (Playable | undefined)[];
  open(id: number): Promise<Playable & { file: File; isNative: boolean }>;
  /** For a track that the browser cannot decode. */
  decode(id: number, request: PieceRequest): Promise<Piece>;
  started(id: number): Promise<void>;
  ended(id: number, finished: boolean): Promise<void>;
}

export default function playerService(workspace: Workspace): PlayerService {
  const { library, plugins, host } = workspace.session;
  let stopListening: (() => void) | undefined;
  const withAudio = foregroundAudio(workspace);
  function trackOf(id: number): Item {
    const item = library.item(id);
    if (!item) throw new ChardError(msg('gone', 'That track is no longer in the library.'));
    return item;
  }
  return {
    listen() {
      stopListening?.();
      stopListening = plugins.onEnqueue((ids) => workspace.publish('enqueue', ids));
    },
    describe: (ids) =>
      ids.map((id) => {
        const item = library.item(id);
        return item && describe(item);
      }),
    async open(id) {
      const item = trackOf(id);
      const track = describe(item);
      return { ...track, isNative: NATIVE.has(track.format), file: await host.files.open(item.path) };
    },
    async decode(id, request) {
      const { decodePiece } = await import('../../../audio/playback/piece.js');
      async function decode(audio: AudioContext): Promise<Piece> {
        const item = trackOf(id);
        const native = { rate: Number(item.get('samplerate')), channels: Number(item.get('channels')) };
        return decodePiece(audio, await host.files.open(item.path), native, request);
      }
      // The file may be moved or tagged just while it is read.
      return withAudio((audio) => decode(audio).catch(() => decode(audio)));
    },
    async started(id) {
      const item = library.item(id);
      if (item) await plugins.emit('playback_start', { item });
    },
    async ended(id, finished) {
      const item = library.item(id);
      if (item) await plugins.emit('playback_end', { item, finished });
    },
  };
}
