import type { ApplyOptions, Batch, BatchEntry, Outcome, Plan, Problem, TrashedFile } from '../../changes/types.js';
import type { MovePreview } from '../../library/contracts/paths.js';
import type { RowChange } from '../../library/types.js';
import type { EditPlanOptions, WritePlanOptions } from '../../operations/edit/options.js';
import type { MovePlanOptions } from '../../operations/organize/options.js';
import type { FileSystem } from '../../platform/file-system.js';
import type { Watch } from '../../util/progress.js';

/** Makes the common plans, and runs any. This is the one way that a plugin changes rows and files. */
export interface PluginChanges {
  /** Adds what the disk knows to the library's preview: other files of albums, taken names, emptied folders. */
  planMoves(tracks?: string | ArrayLike<number> | MovePreview, options?: MovePlanOptions): Promise<Plan>;
  /** From `library.editing` and `library.editingAlbum`. */
  planEdit(changes: readonly (RowChange | undefined)[], options?: EditPlanOptions): Promise<Plan>;
  /** Writes the library's values to the files. Each step's `tags` are those that differ. */
  planWrite(ids: ArrayLike<number>, options?: WritePlanOptions & Watch): Promise<Plan>;
  /** Removes tracks, and the albums that they leave empty. With `trash`, their files and those albums' covers too. */
  planRemoval(ids: ArrayLike<number>, options?: { trash?: boolean }): Promise<Plan>;

  /** Why the plan no longer fits the library or the disk. Empty when it does. */
  check(plan: Plan): Promise<Problem[]>;
  /** Throws for a stale plan, before it changes anything. A step that fails is reported, and the rest go on. */
  apply(plan: Plan, options?: ApplyOptions): Promise<Outcome>;
  /** By default the newest batch that is in effect. Throws when there is none. */
  undo(batch?: number, watch?: Watch): Promise<Outcome>;
  /** By default the batch that was undone last. */
  redo(batch?: number, watch?: Watch): Promise<Outcome>;
  /** Takes up the last run of a batch again: what was interrupted, cancelled or failed. */
  finish(batch: number, watch?: Watch): Promise<Outcome>;
  /** Compares the journal with the disk, and gives the interrupted batches. Every run does so first. */
  recover(): Promise<Batch[]>;

  /** Newest first. */
  history(): Batch[];
  entries(batch: number, which?: { offset?: number; limit?: number; problemsOnly?: boolean }): BatchEntry[];
  /** Called when the history has changed, until the plugin is withdrawn. Returns the way to stop sooner. */
  onChange(listener: () => void): () => void;

  trash(): Promise<TrashedFile[]>;
  /** Deletes for good. */
  emptyTrash(watch?: Watch): Promise<Problem[]>;

  /** Names a second folder for `TransferStep.source`. After a restart, attach it again to undo or finish its batch. */
  attach(source: string, files: FileSystem): void;
  /** True while a batch runs or waits, and after a crash until `recover`: rows and disk may then disagree. */
  readonly busy: boolean;
  /** Runs `work` while rows and disk agree and no batch runs. It must not apply a plan. */
  exclusive<Result>(work: () => Promise<Result>): Promise<Result>;
}
