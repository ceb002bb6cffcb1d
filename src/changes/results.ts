import type { Message } from '../i18n/message.js';
import type { RowChange } from '../library/types.js';
import { groupBy } from '../util/group-by.js';
import { attachedSource, type ChangeContext } from './actions/action.js';
import { removeEmptyFolders, vacatedBy } from './actions/folders.js';
import { hasLanded } from './actions/index.js';
import { tidyOriginals } from './actions/kept-originals.js';
import { followNewTimes } from './actions/untouched.js';
import { FormerAlbums } from './album-rows.js';
import { requireDisksOf } from './disk-guard.js';
import { DiskView } from './disk.js';
import { mapAll } from './helpers.js';
import type { BatchRecord } from './journal.js';
import { Lineage } from './lineage.js';
import { Meanwhile } from './meanwhile.js';
import type { Operation, Wave } from './operations.js';
import { reversedEdits, staleRecords, writeRecords } from './records.js';
import { RowReplay } from './replay-rows.js';
import { noteIdentities } from './row-identity.js';
import { RowWriter } from './row-writer.js';
import { clearStaged } from './staging.js';

const WRITING_KINDS = new Set(['tags', 'write', 'copy', 'produce', 'relink']);

interface EndedWave {
  index: number;
  wave: Wave;
  /** The pending operations that took effect. */
  reached: ReadonlySet<Operation>;
  meanwhile: Meanwhile;
  lineage: Lineage;
  /** Its rows have been out of sight, as for an undo, or a run that is taken up again. */
  isReplay: boolean;
  madeFolders: ReadonlySet<string>;
  earlyCovers?: Map<number, string>;
  formerAlbums?: FormerAlbums;
}

interface WaveResults {
  arrivals: Operation[];
  remarks: [Operation, Message][];
  removed: RowChange[];
  foldersChanged: boolean;
}

/** Removes the folders that a wave made and left empty. True if there were any to try. */
export async function tidy(wave: Wave, context: ChangeContext, madeFolders: ReadonlySet<string>): Promise<boolean> {
  let hasTried = false;
  for (const [source, operations] of groupBy(wave, (one) => (one.kind === 'produce' ? one.source : undefined))) {
    const folders = operations.flatMap((operation) => vacatedBy(operation, madeFolders));
    const files = attachedSource(context, source);
    if (folders.length === 0 || !files) continue;
    await removeEmptyFolders(files, folders);
    hasTried = true;
  }
  return hasTried;
}

/** Commits what became of a wave, together with its rows and records. */
export async function recordWave(context: ChangeContext, batch: BatchRecord, ended: EndedWave): Promise<WaveResults> {
  const { library, journal, files } = context;
  const { index, wave, reached, meanwhile, lineage } = ended;
  const candidates = wave.filter((operation) => reached.has(operation));
  const goal = candidates[0]?.pending;
  const forward = goal === 'done';
  const written = candidates.flatMap((operation) => {
    const { kind, noEffect, version } = operation;
    return version && !noEffect && (WRITING_KINDS.has(kind) || (kind === 'move' && operation.departed))
      ? [version]
      : [];
  });
  const start = candidates[0]?.state;
  // A playlist is relinked again once the rest of its tracks have moved.
  const again = new Set(candidates.filter(({ state }) => state === goal));
  for (const operation of wave) {
    if (operation.pending && reached.has(operation)) operation.state = operation.pending;
    operation.pending = operation.noEffect = undefined;
    if (operation.kind !== 'produce') continue;
    if (operation.state === 'done') journal.dropProducer(batch, operation.producer);
    // One that a passing fault keeps from being removed is tried again at the next turn.
    const folder = attachedSource(context, operation.source);
    if (folder) await clearStaged(operation, folder).catch(() => undefined);
  }
  const foldersChanged = (await tidy(wave, context, ended.madeFolders)) || wave.some(({ kind }) => kind === 'prune');
  await tidyOriginals(wave, context);
  // Rows that are saved must not name what a power cut would take back.
  await Promise.all([files, ...context.sources.values()].map((one) => one.flush?.()));

  const { earlyCovers = new Map<number, string>(), formerAlbums = new FormerAlbums(journal) } = ended;
  const rows = new RowWriter(library, batch.lastRun !== 'apply', meanwhile, earlyCovers, formerAlbums);
  const follower = ended.isReplay ? new RowReplay({ library, files, batch, lineage }, rows) : rows;
  const remarks: WaveResults['remarks'] = [];
  const arrivals = library.transaction(() => {
    for (const operation of forward ? candidates : candidates.toReversed()) {
      let remark: Message | undefined;
      if (operation.kind === 'records') {
        const edits = forward ? operation.records : reversedEdits(operation.records);
        // Records are also set without the hold, so one may have changed since the wave was prepared.
        [remark] = staleRecords(library, edits);
        if (!remark) writeRecords(library, edits);
        else if (start) operation.state = start;
      }
      if (operation.kind === 'tags') for (const one of operation.handovers ?? []) lineage.complete(one);
      remark ??= follower.follow(operation, forward);
      if (!remark) continue;
      operation.problem = remark;
      remarks.push([operation, remark]);
    }
    rows.flush();
    followNewTimes(library, candidates);
    if (batch.lastRun === 'apply') noteIdentities(candidates, library);
    for (const operation of wave) if (operation.kind === 'tags') operation.handovers = undefined;
    lineage.store();
    const arrived = candidates.filter((one) => one.state === goal && !again.has(one));
    batch.applied += forward ? arrived.length : -arrived.length;
    batch.inFlight = undefined;
    if (batch.staging && !wave.some((operation) => operation.kind === 'produce' && operation.staged)) {
      batch.staging = batch.staging.filter((other) => other !== index);
    }
    journal.noteWritten(batch, index, written);
    journal.putWave(batch, index, wave);
    journal.put(batch);
    return arrived;
  });
  for (const other of context.absent) other.noteFiles(arrivals);
  return { arrivals, remarks, removed: rows.removed, foldersChanged };
}

/** Finds out from the disk what became of a wave that was cut short, and clears away its staged files. */
export async function settleWave(context: ChangeContext, batch: BatchRecord, index: number): Promise<void> {
  const wave = context.journal.wave(batch, index);
  await requireDisksOf(
    wave.filter((one) => one.pending ?? (one.kind === 'produce' && one.staged)),
    context,
  );
  const meanwhile = new Meanwhile(context.library);
  const lineage = new Lineage(context.journal, batch);
  const shared = { ...context, batch, meanwhile, lineage, disk: new DiskView(context.files, true) };
  const landed = await mapAll(wave.entries(), async ([n, operation]) =>
    operation.pending && (await hasLanded(operation, { ...shared, key: `${index}.${n}` })) ? [operation] : [],
  );
  await recordWave(context, batch, {
    index,
    wave,
    reached: new Set(landed.flat()),
    meanwhile,
    lineage,
    isReplay: true,
    madeFolders: new Set(),
  });
  await context.library.save();
}
