import type { WriteOptions } from '../../tags/types.js';
import type { ChangeContext } from './action.js';

export function writeOptionsOf(
  context: Pick<ChangeContext, 'library' | 'tagMappings'>,
): Pick<WriteOptions, 'id3v23' | 'mappings'> {
  const { id3v23, id3v24 } = context.library.config;
  // Unless the config names a version, a file keeps its own.
  return { id3v23: id3v23 || (id3v24 ? false : undefined), mappings: context.tagMappings() };
}
