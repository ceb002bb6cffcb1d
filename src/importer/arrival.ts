import type { ProduceStep, TransferStep, TrashStep } from '../changes/types.js';
import { placementOf, storedPath, type ImportContext, type Placement } from './context.js';

/** How this file reaches the music folder. One in an archive can only be unpacked. */
export const placementFor = (context: ImportContext, path: string): Placement =>
  context.archives.entry(path) ? 'copy' : placementOf(context).mode;

/** The step that brings a file of the source to `to`. */
export function arrival(
  { archives, source, session }: ImportContext,
  path: string,
  to: string,
  mode: TransferStep['mode'],
): TransferStep | ProduceStep {
  const entry = archives.entry(path);
  if (entry) return { kind: 'produce', path: to, produce: () => entry.read() };
  const origin = source ? { source: source.name, from: path } : { from: storedPath(session, path) };
  return { kind: 'transfer', mode, ...origin, to };
}

/** Takes a file of the source to the trash, unless its track has failed. An archive stays whole. */
export function departure({ archives, source, session }: ImportContext, path: string, track: number): TrashStep[] {
  if (archives.entry(path) || source?.files.writable === false) return [];
  return [{ kind: 'trash', source: source?.name, path: source ? path : storedPath(session, path), follows: track }];
}
