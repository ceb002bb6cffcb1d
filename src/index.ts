// The package's public surface. Whatever is exported here keeps working in every later release.
export { matchAlbum } from './autotag/match-album.js';
export { createLibrary, type Library, type LibraryOptions } from './hosts/memory/create-library.js';
export { readTags, writeTags } from './tags/index.js';
export { renderTemplate } from './templates/render.js';

export type { FieldValue, Values } from './library/fields.js';
export type { Album, Item } from './library/types.js';
export type { Move, MovePreview } from './library/contracts/paths.js';
export type {
  Command,
  CommandCall,
  ComputedField,
  CoverProvider,
  DistanceTerm,
  ImportStage,
  ImportTask,
  MetadataSource,
  Panel,
  PanelBlock,
  Plugin,
  PluginContext,
  PluginEvents,
  PluginManifest,
  PromptChoice,
  TemplateFunction,
} from './plugins/api/index.js';
export type { TagChanges, TagMapping, Tags, WriteOptions } from './tags/types.js';
