// All that a plugin sees. Outside plugins import types alone: what they can call, they are handed in their context.
export { msg, sentences, toMessage, type Message, type MessageValues, type Text } from '../../i18n/message.js';
export { about, ChardError, reasonOf } from '../../util/errors.js';
export { labelled } from '../../changes/label.js';
export { escapeName } from '../../playlists/addresses.js';
export { resolve, route } from '../../playlists/route.js';
export { nameFromBytes, nameToBytes } from '../../util/name-bytes.js';
export { tappedTempo } from '../../util/taps.js';
export { splitWords } from '../../syntax/shell-words.js';
export { API_VERSION } from './manifest.js';

export type * from './albums.js';
export type * from './app.js';
/** @internal */
export type * from './audio.js';
export type * from './changes.js';
export type * from './command.js';
export type * from './context.js';
export type * from './covers.js';
export type * from './findings.js';
export type * from './format.js';
export type * from './http.js';
export type * from './jobs.js';
export type * from './library.js';
export type * from './panel.js';
export type * from './points.js';
export type * from './python.js';
export type { PluginEvents } from './events.js';
export type { HostName, PluginCategory, PluginManifest } from './manifest.js';

// The core's plain data, and the callbacks that it takes.
export type {
  AlbumInfo,
  AlbumMatch,
  AlbumSearch,
  DistanceTerm,
  MetadataSource,
  Proposal,
  ReleaseGroupInfo,
  TrackInfo,
  TrackMatch,
  TrackSearch,
} from '../../autotag/types.js';
export type {
  ApplyOptions,
  Batch,
  BatchEntry,
  BatchEvent,
  ByteStream,
  FileEvent,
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
  RowsStep,
  Step,
  StoreEvent,
  TagsStep,
  TransferStep,
  TrashStep,
  WriteEvent,
  WriteStep,
} from '../../changes/types.js';
export type { Config, ConfigSection, ConfigValue } from '../../config/types.js';
export type {
  Cover,
  CoverProvider,
  CoverRequest,
  Decision,
  ImportStage,
  ImportTask,
  ImportTrack,
  PromptChoice,
} from '../../importer/types.js';
export type { ComputedField, NamedQuery, QueryPrefix, TemplateFunction } from '../../library/extensions.js';
export type { FieldType, FieldValue, ModelKind, Values } from '../../library/fields.js';
export type { Album, Item, LibraryView, Records, RowChange } from '../../library/types.js';
export type { EditPlanOptions, WritePlanOptions } from '../../operations/edit/options.js';
export type { MovePlanOptions } from '../../operations/organize/options.js';
export type { Regex } from '../../regex/types.js';
export type { Picture, TagMapping, Tags } from '../../tags/types.js';
export type { Progress, Watch } from '../../util/progress.js';
