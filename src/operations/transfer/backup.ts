import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import * as v from 'valibot';
import { digestOf } from '../../util/digest.js';
import { ChardError } from '../../util/errors.js';

export type StoreEntries = (readonly [key: string, value: Uint8Array])[];

export interface Backup {
  /** The name of the music folder that it was made of. */
  folder: string;
  /** In milliseconds since 1970. */
  time: number;
  entries: StoreEntries;
}

const MANIFEST = 'chard-backup.json';
const FORMAT = 1;
export const MAX_BACKUP_BYTES = 2_000_000_000;

const manifestSchema = v.object({ folder: v.string(), time: v.number(), digests: v.record(v.string(), v.string()) });

/** A zip of the store's keys, with a manifest that has the digest of each. */
export async function writeBackup({ folder, time, entries }: Backup): Promise<Uint8Array> {
  if (entries.reduce((size, [, value]) => size + value.length, 0) > MAX_BACKUP_BYTES) throw tooLarge();
  const digests: Record<string, string> = {};
  for (const [key, value] of entries) digests[key] = await digestOf(value);
  const manifest = strToU8(JSON.stringify({ format: FORMAT, folder, time, digests }));
  return zipSync({ [MANIFEST]: manifest, ...Object.fromEntries(entries) }, { level: 1 });
}

export async function readBackup(bytes: Uint8Array): Promise<Backup> {
  const files = unpack(bytes);
  const manifest = files[MANIFEST];
  if (!manifest) throw new ChardError('This file is not a backup that Chard made.');
  const { folder, time, digests } = readManifest(manifest);
  const entries: StoreEntries = [];
  for (const [key, digest] of Object.entries(digests)) {
    const value = files[key];
    if (!value || (await digestOf(value)) !== digest)
      throw new ChardError(`This backup is damaged: its ${key} is not as it was saved.`);
    entries.push([key, value]);
  }
  return { folder, time, entries };
}

const tooLarge = (): ChardError => new ChardError('This is over 2 GB, which is the limit for a backup.');

function unpack(bytes: Uint8Array): Record<string, Uint8Array> {
  try {
    let size = 0;
    unzipSync(bytes, { filter: ({ originalSize }) => (size += originalSize) < 0 });
    if (size > MAX_BACKUP_BYTES) throw tooLarge();
    return unzipSync(bytes);
  } catch (cause) {
    if (cause instanceof ChardError) throw cause;
    throw new ChardError('This file is not a backup that Chard made, or it is damaged.', { cause });
  }
}

function readManifest(bytes: Uint8Array): v.InferOutput<typeof manifestSchema> {
  try {
    const manifest: unknown = JSON.parse(strFromU8(bytes));
    if (v.parse(v.object({ format: v.number() }), manifest).format > FORMAT) {
      throw new ChardError('This backup was made by a newer Chard. Update Chard to restore it. Nothing was changed.');
    }
    return v.parse(manifestSchema, manifest);
  } catch (cause) {
    throw cause instanceof ChardError
      ? cause
      : new ChardError(`This backup is damaged: its ${MANIFEST} cannot be read.`, { cause });
  }
}
