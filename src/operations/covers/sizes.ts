import type { FileSystem } from '../../platform/file-system.js';
import { imageSize, readCover } from '../../tags/index.js';

export interface SizedImage {
  data: Uint8Array;
  width: number;
  height: number;
}

/** A cover that is narrower looks blurred in most players. */
const SMALL = 300;
/** Enough for any screen, and what is put into tags. */
export const EMBEDDED_WIDTH = 1200;
/** A larger one, in every track, takes much room, and many players and car radios do not show it. */
const LARGE = { bytes: 1_000_000, width: 2000 };
/** A cover is square, more or less. An image of another shape is a scan of something else. */
const MOST_SKEW = 1.2;

function sized(data: Uint8Array | undefined): SizedImage | undefined {
  const size = data && imageSize(data);
  return size?.width && size.height ? { data: data!, ...size } : undefined;
}

/** Both give nothing for what cannot be read, or is no JPEG or PNG. */
export const embeddedImage = (files: FileSystem, path: string): Promise<SizedImage | undefined> =>
  files
    .open(path)
    .then(readCover)
    .then(
      (picture) => sized(picture?.data),
      () => undefined,
    );

export const imageFile = (files: FileSystem, path: string): Promise<SizedImage | undefined> =>
  files
    .open(path)
    .then((file) => file.arrayBuffer())
    .then(
      (buffer) => sized(new Uint8Array(buffer)),
      () => undefined,
    );

export const isOversized = ({ data, width }: SizedImage): boolean => data.length > LARGE.bytes || width > LARGE.width;

export const isSmall = ({ width }: SizedImage): boolean => width < SMALL;

/** Whether `image` is small, and `other` is of its shape and clearly larger. */
export function isOutdoneBy(image: SizedImage, other: SizedImage): boolean {
  const skew = image.width / image.height / (other.width / other.height);
  return isSmall(image) && other.width >= 1.5 * image.width && Math.max(skew, 1 / skew) <= MOST_SKEW;
}
