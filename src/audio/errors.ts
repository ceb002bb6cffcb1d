import { msg } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';

export const endless = (): ChardError =>
  new ChardError(msg('audio-endless', 'Its audio goes on far longer than it should, so it was given up.'));

export const stalled = (seconds: number): ChardError =>
  new ChardError(msg('audio-stalled', 'Nothing came of it for {seconds} seconds, so it was given up.', { seconds }));

export const crashed = (detail: string): ChardError =>
  new ChardError(msg('ffmpeg-crashed', 'FFmpeg crashed on it ({detail}).', { detail }));

export const undecodable = (detail: string): ChardError =>
  new ChardError(msg('audio-undecodable', 'Its audio cannot be decoded ({detail}).', { detail }));

export const noAudio = (): ChardError => new ChardError(msg('audio-empty', 'It holds no audio.'));

export const noRoom = (folder: string): ChardError =>
  new ChardError(
    msg('temporary-full', 'The temporary folder "{folder}" is full. Make room there, or set convert.tmpdir.', {
      folder,
    }),
  );

export const unsupported = (detail: string): ChardError =>
  new ChardError(msg('audio-unsupported', 'FFmpeg has no decoder for its kind of audio ({detail}).', { detail }));
