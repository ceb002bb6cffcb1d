import type { Problem } from '../../../changes/types.js';
import type { DevicePlan } from './plan.js';

export type DeviceAction = 'convert' | 'copy' | 'cover' | 'remove';

/** A plan as plain data, to be shown. */
export interface DevicePreview {
  /** Removals come first. */
  lines: { action: DeviceAction; path: string; replaces?: boolean }[];
  counts: Record<DeviceAction | 'unchanged', number>;
  /** A rough figure for what is written, and the size of what is removed. */
  bytes: { written: number; freed: number };
  playlist?: string;
  kept: Problem[];
  problems: Problem[];
  seemsAway: boolean;
}

/** For a format whose bitrate is not known: about that of beets' MP3. */
const USUAL_KBPS = 190;

export function previewOf({
  converter,
  device,
  writes,
  removals,
  unchanged,
  playlist,
  kept,
  problems,
}: DevicePlan): DevicePreview {
  const { context, settings, encoder } = converter;
  const removed = removals.filter(({ size }) => size > 0);
  const lines = [
    ...removed.map(({ path }) => ({ action: 'remove' as const, path })),
    ...writes.map(({ action, path, replaces }) => ({ action, path, replaces })),
  ];
  const counts = { convert: 0, copy: 0, cover: 0, remove: 0, unchanged };
  for (const { action } of lines) counts[action]++;
  const bytes = { written: 0, freed: removed.reduce((sum, { size }) => sum + size, 0) };
  const isLossless = ['FLAC', 'ALAC'].includes(encoder.format ?? '');
  for (const { action, id } of writes) {
    const item = action === 'cover' ? undefined : context.library.item(id);
    const bitrate =
      action === 'copy' || isLossless ? Number(item?.stored('bitrate')) : (settings.kbps ?? USUAL_KBPS) * 1000;
    bytes.written += Math.round((bitrate * Number(item?.stored('length'))) / 8) || 0;
  }
  return { lines, counts, bytes, playlist, kept, problems, seemsAway: device.seemsAway };
}
