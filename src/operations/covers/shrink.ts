import type { AudioContext } from '../../audio/types.js';
import { msg } from '../../i18n/message.js';
import { imageSize, imageType } from '../../tags/index.js';
import { ChardError } from '../../util/errors.js';

export interface ShrinkOptions {
  maxWidth: number;
  /** Of the JPEG, up to 100. 90 by default. */
  quality?: number;
  signal?: AbortSignal;
}

const IMAGE_FORMATS = 'jpeg_pipe,png_pipe,webp_pipe,bmp_pipe,tiff_pipe,gif,gif_pipe';

const unreadable = (cause?: unknown): ChardError =>
  new ChardError(msg('image-unreadable', 'The image cannot be read, so it cannot be made smaller.'), { cause });

/** The image as a JPEG of at most this width, on white. One that is narrow enough stays as it is. */
export async function shrinkImage(
  context: AudioContext,
  image: Uint8Array,
  options: ShrinkOptions,
): Promise<Uint8Array> {
  const width = imageSize(image)?.width;
  return width && width <= options.maxWidth ? image : toJpeg(context, image, options);
}

/** As `shrinkImage`, but also for an image that is narrow enough. */
export async function toJpeg(context: AudioContext, image: Uint8Array, options: ShrinkOptions): Promise<Uint8Array> {
  if (!imageType(image)) throw unreadable();
  const input = new Blob([image as BlobPart]);
  const [maxWidth, quality] = [Math.max(Math.floor(options.maxWidth), 1), Math.min(options.quality || 90, 100)];
  const wanted = { ...options, maxWidth, quality };
  return typeof OffscreenCanvas === 'undefined' ? byFfmpeg(context, input, wanted) : byCanvas(input, wanted);
}

type Wanted = ShrinkOptions & { quality: number };

async function byCanvas(input: Blob, { maxWidth, quality }: Wanted): Promise<Uint8Array> {
  const bitmap = await createImageBitmap(input).catch((cause: unknown) => Promise.reject(unreadable(cause)));
  try {
    const width = Math.min(bitmap.width, maxWidth);
    const canvas = new OffscreenCanvas(width, Math.ceil((bitmap.height * width) / bitmap.width));
    const drawing = canvas.getContext('2d')!;
    drawing.imageSmoothingQuality = 'high';
    drawing.fillStyle = 'white';
    drawing.fillRect(0, 0, canvas.width, canvas.height);
    drawing.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
    const smaller = await canvas.convertToBlob({ type: 'image/jpeg', quality: quality / 100 });
    return new Uint8Array(await smaller.arrayBuffer());
  } finally {
    bitmap.close();
  }
}

async function byFfmpeg(context: AudioContext, input: Blob, wanted: Wanted): Promise<Uint8Array> {
  const { runFfmpeg } = await import('../../audio/run.js');
  const filters = [
    `scale=w='min(iw,${wanted.maxWidth})':h='ceil(ih*ow/iw)':flags=lanczos,format=rgba,split[back][front]`,
    '[back]lutrgb=r=255:g=255:b=255:a=255[white]',
    '[white][front]overlay=format=rgb,format=yuvj420p',
  ];
  // FFmpeg's scale runs from 2, the best, to 31.
  const coarseness = String(Math.round(2 + (100 - wanted.quality) / 7));
  const { status, output, dispose } = await runFfmpeg(
    context,
    {
      input,
      inputFormats: IMAGE_FORMATS,
      outputExtension: 'jpg',
      words: (source, dest) => [
        ...['-err_detect', 'explode', '-i', source, '-vf', filters.join(';'), '-frames:v', '1'],
        ...['-q:v', coarseness, '-bitexact', '-f', 'mjpeg', dest],
      ],
    },
    { signal: wanted.signal },
  );
  try {
    if (status !== 0 || !output?.size) throw unreadable();
    return new Uint8Array(await output.arrayBuffer());
  } finally {
    await dispose();
  }
}
