import { Gunzip, unzipSync } from 'fflate';
import { msg, type Message } from '../../../i18n/message.js';
import { ChardError } from '../../../util/errors.js';

export const SIZE_LIMIT = 10 * 2 ** 20;
const FILE_LIMIT = 1000;

export const tooLarge = (): ChardError =>
  new ChardError(
    msg('plugin-too-large', 'a plugin may be {megabytes} MB at most, unpacked', { megabytes: SIZE_LIMIT / 2 ** 20 }),
  );

export const damaged = (reason: Message, cause?: unknown): ChardError =>
  new ChardError(msg('damaged-archive', 'the archive is damaged ({reason})', { reason }), { cause });

/** Counts files and bytes as they are announced, to refuse an archive before it fills the memory. */
function createBudget(): (size: number) => void {
  let [files, bytes] = [0, 0];
  return (size) => {
    if ((bytes += size) > SIZE_LIMIT) throw tooLarge();
    if (++files > FILE_LIMIT)
      throw new ChardError(
        msg('plugin-too-many-files', 'a plugin may hold {limit} files at most', { limit: FILE_LIMIT }),
      );
  };
}

export function readZip(bytes: Uint8Array): Map<string, Uint8Array> {
  const spend = createBudget();
  // fflate gives a file no more room than its header claims, so a false size cannot get past the limit.
  const files = unzipSync(bytes, {
    filter({ size, originalSize }) {
      spend(Math.max(size, originalSize));
      return true;
    },
  });
  return new Map(Object.entries(files));
}

export function readTarGz(bytes: Uint8Array): Map<string, Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const gunzip = new Gunzip((chunk) => {
    if ((size += chunk.length) > SIZE_LIMIT) throw tooLarge();
    chunks.push(chunk);
  });
  // Deflate grows a thousandfold at most, so small steps stay near the limit.
  const step = 4096;
  for (let at = 0; at < bytes.length; at += step) gunzip.push(bytes.subarray(at, at + step), at + step >= bytes.length);
  const tar = new Uint8Array(size);
  chunks.reduce((at, chunk) => (tar.set(chunk, at), at + chunk.length), 0);
  // fflate takes some streams that were cut short. A whole one ends with its size, and a whole tar with an empty block.
  const declared = bytes.subarray(-4).reduceRight((sum, byte) => sum * 256 + byte, 0);
  const isWhole =
    size > 0 && (declared === size || (size >= BLOCK && tar.subarray(-BLOCK).every((byte) => byte === 0)));
  if (!isWhole) throw damaged(msg('archive-cut-short', 'it is cut short'));
  return readTar(tar);
}

const BLOCK = 512;
const decoder = new TextDecoder();
const textOf = (bytes: Uint8Array): string => decoder.decode(bytes).split('\0')[0] ?? '';

/** ustar, with pax and GNU long names. Links and devices are passed over. */
function readTar(tar: Uint8Array): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const spend = createBudget();
  let longName: string | undefined;
  for (let at = 0; at + BLOCK <= tar.length && tar[at] !== 0;) {
    const field = (from: number, length: number): string => textOf(tar.subarray(at + from, at + from + length));
    const size = parseInt(field(124, 12), 8);
    if (!(size >= 0 && at + BLOCK + size <= tar.length)) throw damaged(msg('damaged-header', 'a header is damaged'));
    const data = tar.subarray(at + BLOCK, at + BLOCK + size);
    const type = field(156, 1);
    if (type === 'L') longName = textOf(data);
    else if (type === 'x') longName = /^\d+ path=(.*)$/m.exec(textOf(data))?.[1];
    else {
      const prefix = field(257, 6) === 'ustar' ? field(345, 155) : '';
      spend(size);
      if (type === '0' || type === '') files.set(longName ?? [prefix, field(0, 100)].filter(Boolean).join('/'), data);
      longName = undefined;
    }
    at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
  }
  return files;
}
