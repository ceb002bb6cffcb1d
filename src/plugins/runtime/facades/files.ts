import type { FileSystem } from '../../../platform/file-system.js';
import type { PluginFiles } from '../../api/context.js';
import { copyData, oncePer, seal } from './seal.js';

const behind = new WeakMap<object, FileSystem>();

const reading = (files: FileSystem): PluginFiles => ({
  list: async (directory) => copyData(await files.list(directory)),
  stat: async (path) => copyData(await files.stat(path)),
  open: (path) => files.open(path),
});

const step = (kind: string): string => `changes.apply({ label, steps: [{ kind: '${kind}', … }], notes: [] })`;

/** The music folder, to be read. */
export const sealFiles = oncePer((files: FileSystem): PluginFiles => {
  const facade = seal('files', reading(files), {
    write: step('write'),
    makeDirectory: step('write'),
    move: step('move'),
    duplicate: step('transfer'),
    remove: step('trash'),
    removeDirectory: step('prune'),
  });
  behind.set(facade, files);
  return facade;
});

const wholeFolder = oncePer((files: FileSystem): FileSystem => {
  const { peek, duplicate } = files;
  const facade = seal<FileSystem>('files', {
    ...reading(files),
    get writable() {
      return files.writable;
    },
    write: async (path, data, replaces) => copyData(await files.write(path, data, replaces)),
    move: (from, to) => files.move(from, to),
    remove: (path) => files.remove(path),
    makeDirectory: (path) => files.makeDirectory(path),
    removeDirectory: (path) => files.removeDirectory(path),
    legalName: (name) => files.legalName(name),
    ...(duplicate && { duplicate: duplicate.bind(files) }),
    ...(peek && {
      async peek(path: string) {
        const file = await peek.call(files, path);
        const { size, lastModified } = file;
        return Object.freeze({ size, lastModified, slice: (start: number, end: number) => file.slice(start, end) });
      },
    }),
  });
  behind.set(facade, files);
  return facade;
});

/** The folder of an import task or a cover request. Version 1 of the API gave these the means to write. */
export const sealFolder = (files: FileSystem): FileSystem => (behind.has(files) ? files : wholeFolder(files));

/** The folder behind a facade that a plugin hands back. */
export const unsealFolder = (files: FileSystem): FileSystem => behind.get(files) ?? files;
