import { mapAll } from '../../../changes/helpers.js';
import type { Note, Step } from '../../../changes/types.js';
import { msg } from '../../../i18n/message.js';
import { sameBytes } from '../../../tags/binary/bytes.js';
import { imageType } from '../../../tags/index.js';
import { ChardError } from '../../../util/errors.js';
import type { OperationContext } from '../../context.js';
import { embeddingSteps, planCoverFiles } from '../../covers/set.js';
import { toJpeg } from '../../covers/shrink.js';
import { EMBEDDED_WIDTH, embeddedImage, isOversized, type SizedImage } from '../../covers/sizes.js';
import type { CoverFileOptions } from '../../covers/types.js';
import { lookAtCover, needsFullSizeCopy, type CoverFault, type Release } from './look.js';

type Piece = { steps: Step[]; notes: Note[] };

function saving(context: OperationContext, album: number, { data }: SizedImage, how: CoverFileOptions): Promise<Piece> {
  const cover = { data: new Blob([data as BlobPart]), extension: imageType(data)!.extension };
  return planCoverFiles(context, [{ album, cover }], how);
}

/** Keeps the large picture as a file. Throws if it cannot, since the tags may hold the only copy. */
async function savingFullSize(context: OperationContext, album: number, found: CoverFault): Promise<Step[]> {
  const beside = { name: `${context.config.art_filename.replace(/[/\\]/g, '_')} (full size)`, associate: false };
  for (const how of found.file ? [beside] : [{}, beside]) {
    const { steps } = await saving(context, album, found.embedded, how);
    const write = steps.find((step) => step.kind === 'write');
    if (write && !(await context.host.files.stat(write.path))) return steps;
  }
  throw new ChardError(
    msg('cover-name-taken', 'The full-size cover cannot be saved beside the tracks: its name is taken.'),
  );
}

/** Throws where the cover is no longer as it was when the proposal was made. */
export async function planCoverMend(
  context: OperationContext,
  release: Release,
  fault: CoverFault['fault'],
  signal?: AbortSignal,
): Promise<Piece> {
  const { library, host } = context;
  const found = await lookAtCover(context, release);
  if (found?.fault !== fault || !('embedded' in found))
    throw new ChardError(msg('cover-changed', 'The cover has changed since this was proposed.'));
  if (found.fault === 'small-file') return saving(context, release.album!, found.embedded, { replace: true });

  const source = found.fault === 'oversized' ? found.embedded : found.file;
  const fits = source.width <= EMBEDDED_WIDTH && !isOversized(source);
  const cover = fits
    ? source.data
    : await toJpeg(context, source.data, { maxWidth: EMBEDDED_WIDTH, quality: 85, signal });
  const keepsCopy = found.fault === 'oversized' && needsFullSizeCopy(release, found);
  const copy = keepsCopy ? await savingFullSize(context, release.album!, found) : [];
  // A track with a picture of its own, as on a compilation, keeps it.
  const alike = await mapAll(release.items, async (id) => {
    const path = library.item(id)?.path;
    const own = path ? await embeddedImage(host.files, path) : undefined;
    return own && sameBytes(own.data, found.embedded.data) ? [id] : [];
  });
  return { steps: [...copy, ...(await embeddingSteps(context, alike.flat(), cover))], notes: [] };
}
