// The package's public surface. Whatever is exported here keeps working in every later release.
export { matchAlbum } from './autotag/match-album.js';
export { createLibrary, type Library, type LibraryOptions } from './hosts/memory/create-library.js';
export { readTags, writeTags } from './tags/index.js';
export { renderTemplate } from './templates/render.js';

export type { FieldValue, Values } from './library/fields.js';
export type { Album, Item } from './library/types.js';
export type { Move, MovePreview } from './library/contracts/paths.js';
export type { TagChanges, TagMapping, Tags, WriteOptions } from './tags/types.js';

// A plugin and its context.
export type {
  AlbumOperations,
  Config,
  ConfigSection,
  ConfigValue,
  Covers,
  ExtensionPoints,
  Formatting,
  Message,
  MessageValues,
  Picture,
  Plugin,
  PluginCategory,
  PluginChanges,
  PluginContext,
  PluginFiles,
  PluginLibrary,
  PluginLog,
  PluginManifest,
  PythonModule,
  PythonRequest,
  Regex,
  TaggedTrack,
  Text,
} from './plugins/api/index.js';

// Fields, templates and queries.
export type {
  ComputedField,
  FieldRewrite,
  FieldType,
  LibraryView,
  ModelKind,
  NamedQuery,
  QueryPrefix,
  TemplateFunction,
} from './plugins/api/index.js';

// Commands.
export type { Command, CommandCall, CommandConsole, CommandOption } from './plugins/api/index.js';

// Plans.
export type {
  ApplyOptions,
  Batch,
  BatchEntry,
  ByteStream,
  EditPlanOptions,
  MovePlanOptions,
  MoveStep,
  Note,
  Outcome,
  Plan,
  Problem,
  Producer,
  ProduceStep,
  PruneStep,
  RecordEdit,
  RecordsStep,
  RowChange,
  RowsStep,
  Step,
  TagsStep,
  TransferStep,
  TrashStep,
  WritePlanOptions,
  WriteStep,
} from './plugins/api/index.js';

// Events.
export type { BatchEvent, FileEvent, PluginEvents, StoreEvent, WriteEvent } from './plugins/api/index.js';

// Imports and metadata sources.
export type {
  AlbumInfo,
  AlbumMatch,
  AlbumSearch,
  Decision,
  DistanceTerm,
  ImportStage,
  ImportTask,
  ImportTrack,
  MetadataSource,
  PromptChoice,
  Proposal,
  ReleaseGroupInfo,
  TrackInfo,
  TrackMatch,
  TrackSearch,
} from './plugins/api/index.js';

// Covers.
export type {
  AlbumCover,
  Cover,
  CoverFileOptions,
  CoverProvider,
  CoverRequest,
  CoverSearch,
  FoundCover,
} from './plugins/api/index.js';

// Long work and the network.
export type {
  ComputeOptions,
  FetchOptions,
  Job,
  JobOutcome,
  Progress,
  RateLimit,
  RequestOptions,
  TaskFunction,
  TaskTools,
  Watch,
} from './plugins/api/index.js';

// The app, and what Overview finds.
export type {
  Action,
  DuplicateOptions,
  Finding,
  FindingCase,
  IncompleteAlbum,
  IncompleteOptions,
  InputBlock,
  Panel,
  PanelBlock,
  PanelView,
  Screen,
  ScreenBlock,
  ScreenView,
  TrackNumber,
  TracksBlock,
} from './plugins/api/index.js';
