// Under Node another thread or program cannot be handed an open file, only its path.
const paths = new WeakMap<Blob, string>();

/** Notes that a file is the whole of what lies at an absolute path. */
export function lyingAt<Content extends Blob>(path: string, file: Content): Content {
  paths.set(file, path);
  return file;
}

export const localPathOf = (file: Blob): string | undefined => paths.get(file);
