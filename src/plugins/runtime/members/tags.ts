import { albumFields, trackFields } from '../../../autotag/apply-match.js';
import type { Config } from '../../../config/types.js';
import { imageType, inspect, readPictures, tagFields } from '../../../tags/index.js';
import type { PluginContext } from '../../api/context.js';
import { copyData } from '../facades/seal.js';
import type { PluginScope } from '../scope.js';

type TagsMembers = Pick<
  PluginContext,
  'readTags' | 'readPictures' | 'tagFields' | 'imageType' | 'albumFields' | 'trackFields'
>;

export const tagsMembers = ({ operations: { plugins } }: PluginScope, config: Config): TagsMembers => ({
  readTags: async (file) => (await inspect(file, { mappings: plugins.tagMappings })).tags,
  readPictures: (file) => readPictures(file),
  tagFields: () => new Set(tagFields(plugins.tagMappings)),
  imageType: (data) => copyData(imageType(data)),
  albumFields: (release) => albumFields(release, config),
  trackFields: (track, release) => trackFields(track, release, config),
});
