/** A page or worker can draw images. Node cannot. */
export const canShrink = typeof OffscreenCanvas !== 'undefined';

/** The image as a JPEG of at most this width. One that is narrow enough stays as it is. */
export async function shrink(image: Uint8Array, maxWidth: number, quality: number): Promise<Uint8Array> {
  const bitmap = await createImageBitmap(new Blob([image as BlobPart]));
  try {
    if (bitmap.width <= maxWidth) return image;
    const canvas = new OffscreenCanvas(maxWidth, Math.ceil((bitmap.height * maxWidth) / bitmap.width));
    const drawing = canvas.getContext('2d')!;
    drawing.imageSmoothingQuality = 'high';
    drawing.fillStyle = 'white';
    drawing.fillRect(0, 0, canvas.width, canvas.height);
    drawing.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
    const smaller = await canvas.convertToBlob({ type: 'image/jpeg', quality: (quality || 90) / 100 });
    return new Uint8Array(await smaller.arrayBuffer());
  } finally {
    bitmap.close();
  }
}
