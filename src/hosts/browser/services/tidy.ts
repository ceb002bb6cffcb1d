import { msg } from '../../../i18n/message.js';
import { runJob } from '../../../operations/job.js';
import { bringBack, listRejections } from '../../../operations/tidy/rejections.js';
import type { Proposal, Rejection, Remark, Review, Tidied } from '../../../operations/tidy/views.js';
import { codePageChoices, type CodePageChoice } from '../../../text/code-page-names.js';
import { ChardError } from '../../../util/errors.js';
import { Finder } from '../tidy/finder.js';
import { lastResult } from '../tidy/last-result.js';
import { Outline } from '../tidy/outline.js';
import type { Mask, Snapshot } from '../tidy/snapshot.js';
import { summarize } from '../tidy/summary.js';
import { previewOf, tracksBeside } from '../tidy/trial.js';
import type { RejectedSheet, Scope, Sheet, Target, Trial, TrialPreview, View } from '../tidy/types.js';
import type { Workspace } from '../types.js';

export interface TidyService {
  /** Looks for proposals, unless those that it has are current. Until then, the rest answer from the earlier ones. */
  refresh(canReadFiles?: boolean): Promise<void>;
  /** Looks for what `refresh` has put off, until `stop`. */
  complete(): Promise<void>;
  stop(): void;
  /** How many tracks have proposals: in all, and of each kind. */
  tracks(): Promise<{ all: number; byKind: Record<string, number> }>;
  /** How many tracks have a proposal for one of these fields, where it is empty. */
  fillable(fields: string[]): Promise<number>;
  /** How many tracks have no fingerprint to find their duplicates by. */
  unheard(scope: Scope): Promise<number>;
  /** Takes their fingerprints, as a job. */
  listen(scope: Scope): Promise<{ heard: number; failed: number } | undefined>;
  /** Sets the tracks that `Scope.picked` stands for. */
  pick(ids: number[]): void;
  idsAt(paths: string[]): number[];
  /** Nothing before the first `refresh` has ended. */
  sheet(view: View, start: number, end: number): Sheet | undefined;
  remarks(scope: Scope, limit: number): { total: number; rows: Remark[] };
  nextHeading(view: View, from: number, step: 1 | -1): number;
  /** With no target, all that the view shows. Gives the place of the next group. */
  tick(view: View, target: Target | undefined, ticked: boolean): number | undefined;
  edit(view: View, key: string, text: string): void;
  choose(view: View, key: string): void;
  /** Gives the rejections, and the place where the target was. */
  reject(view: View, target: Target): Promise<{ ids: string[]; place: number }>;
  rejected(scope: Scope, start: number, end: number): RejectedSheet;
  /** These rejections, or all of a scope. */
  bringBack(which: string[] | Scope): Promise<void>;
  /** The ticked proposals of the scope. Without `canWrite`, tags change in the library alone. */
  apply(scope: Scope, canWrite: boolean): Promise<Tidied | undefined>;
  codePages(): CodePageChoice[];
  /** Stops an earlier one, which then gives nothing. */
  preview(trial: Trial): Promise<TrialPreview | undefined>;
  /** What the last preview showed. */
  applyPreview(canWrite: boolean): Promise<Tidied | undefined>;
}

export default function tidyService(workspace: Pick<Workspace, 'session' | 'closed' | 'job' | 'changed'>): TidyService {
  const { session } = workspace;
  const { library } = session;
  const finder = new Finder(workspace);
  const last = {
    ids: lastResult<Uint32Array>(),
    mask: lastResult<Mask>(),
    outline: lastResult<Outline>(),
    summary: lastResult<ReturnType<typeof summarize>>(),
    remarks: lastResult<readonly Remark[]>(),
    rejections: lastResult<Rejection[]>(),
  };
  let picked: number[] = [];
  let rejectionsChanged = 0;
  let completing: AbortController | undefined;
  let trying: { stop: AbortController; review?: Review; wanted?: string[] } | undefined;

  const isWhole = ({ query, picked }: Scope): boolean => !picked && !query.trim();
  const idsIn = (scope: Scope): Uint32Array =>
    last.ids([library.revision, finder.snapshot, scope.query, scope.picked && picked], () => {
      const among = scope.picked ? picked : undefined;
      const shown = finder.snapshot?.words.tracksWith(scope.query) ?? [];
      const matches = library.queries.ids('item', scope.query, { among, sort: [] });
      if (shown.length === 0) return matches;
      const isFound = new Uint8Array(library.lastIds().item + 1);
      for (const found of [matches, shown]) for (const id of found) isFound[id] = 1;
      return library.queries.ids('item', '', { among, sort: [] }).filter((id) => isFound[id]);
    });

  function maskOf(snapshot: Snapshot, scope: Scope): Mask {
    const ids = isWhole(scope) ? undefined : idsIn(scope);
    return last.mask([snapshot, snapshot.drops, ids], () => snapshot.maskOf(ids));
  }

  function outlineOf(view: View): Outline {
    const snapshot = finder.snapshot!;
    const mask = maskOf(snapshot, view);
    return last.outline([mask, JSON.stringify(view)], () => new Outline(snapshot, view, mask));
  }

  function rejectionsIn(scope: Scope): Rejection[] {
    const ids = isWhole(scope) ? undefined : idsIn(scope);
    return last.rejections([library.revision, rejectionsChanged, ids], () => listRejections(library, ids));
  }

  const tracksOf = ({ scope, albumOf }: Trial): Uint32Array =>
    library.queries.ids('item', 'path+', {
      among: albumOf === undefined ? idsIn(scope) : tracksBeside(library, albumOf),
    });

  const apply = (review: Review, ids: string[], canWrite: boolean): Promise<Tidied> =>
    workspace.job(msg('tidying', 'Tidying'), (watch) =>
      review.apply({ ids }, { ...watch, ...(!canWrite && { write: false }) }),
    );

  return {
    refresh: (canReadFiles) => finder.refresh(canReadFiles),
    stop: () => completing?.abort(),
    pick: (ids) => void (picked = ids),

    idsAt(paths) {
      const [wanted, ids] = [new Set(paths), library.queries.ids('item', '', { sort: [] })];
      const known = library.column('item', 'path', ids, { stored: true });
      return [...ids].filter((_, n) => wanted.has(String(known[n])));
    },

    complete() {
      completing?.abort();
      return finder.complete((completing = new AbortController()).signal);
    },

    async tracks() {
      await finder.refresh();
      const { review, kinds } = finder.snapshot!;
      return { all: review.counts().tracks, byKind: Object.fromEntries(kinds.map((kind) => [kind.name, kind.tracks])) };
    },

    async fillable(fields) {
      await finder.refresh();
      const snapshot = finder.snapshot!;
      const fills = ({ field = '', before }: Proposal): boolean => before === '' && fields.includes(field);
      return new Set(snapshot.select(snapshot.maskOf(), fills).map((place) => snapshot.proposals[place]!.items[0]))
        .size;
    },

    async unheard(scope) {
      const { tracksWithoutFingerprint } = await import('../../../operations/findings/stored-prints.js');
      return tracksWithoutFingerprint(library, isWhole(scope) ? undefined : idsIn(scope)).length;
    },

    async listen(scope) {
      const { fingerprintTracks } = await import('../../../operations/audio/fingerprint.js');
      const among = isWhole(scope) ? undefined : idsIn(scope);
      const { result, failure } = await runJob(session, msg('listening', 'Listening for duplicates'), (job) =>
        fingerprintTracks(session, job, { among }),
      );
      finder.outdate();
      workspace.changed();
      if (failure) throw new ChardError(failure);
      return result;
    },

    sheet(view, start, end) {
      const { snapshot } = finder;
      if (!snapshot) return undefined;
      const [outline, mask] = [outlineOf(view), maskOf(snapshot, view)];
      const counts = last.summary([mask, snapshot.version], () => summarize(snapshot, mask));
      const summary = { ...counts, rejected: rejectionsIn(view).length };
      return {
        start,
        total: outline.length,
        rows: outline.rows(start, end),
        summary,
        isPartial: snapshot.review.isPartial,
      };
    },

    remarks(scope, limit) {
      const ids = isWhole(scope) ? undefined : idsIn(scope);
      const found = last.remarks([finder.snapshot, ids], () => {
        const all = finder.snapshot?.review.remarks() ?? [];
        const asked = ids && all.length > 0 && new Set(ids);
        return asked ? all.filter(({ items }) => items.some((id) => asked.has(id))) : all;
      });
      return { total: found.length, rows: found.slice(0, limit) };
    },

    nextHeading: (view, from, step) => outlineOf(view).nextHeading(from, step),

    tick(view, target, ticked) {
      const outline = outlineOf(view);
      finder.snapshot!.tick(outline.places(target), ticked);
      return target?.group ? outline.groupAfter(target.key) : undefined;
    },

    edit: (view, key, text) => finder.snapshot!.edit(outlineOf(view).places({ key }), text),

    choose(view, key) {
      const outline = outlineOf(view);
      const alternative = outline.alternativeOf(key);
      if (alternative !== undefined) finder.snapshot!.choose(outline.places({ key })[0]!, alternative);
    },

    async reject(view, target) {
      const outline = outlineOf(view);
      const ids = await finder.reject(outline.places(target));
      rejectionsChanged++;
      return { ids, place: outline.indexOf(target) };
    },

    rejected(scope, start, end) {
      const all = rejectionsIn(scope);
      return { start, total: all.length, rows: all.slice(start, end) };
    },

    async bringBack(which) {
      await bringBack(library, Array.isArray(which) ? which : rejectionsIn(which).map(({ id }) => id));
      rejectionsChanged++;
      finder.outdate();
      workspace.changed();
    },

    async apply(scope, canWrite) {
      const snapshot = finder.snapshot!;
      const isPossible = ({ ticked, field }: Proposal): boolean => ticked && (canWrite || field !== undefined);
      const chosen = snapshot.select(maskOf(snapshot, scope), isPossible);
      if (chosen.length === 0) return undefined;
      const tidied = await apply(snapshot.review, snapshot.idsAt(chosen), canWrite);
      // Those that were not carried out come back with the next look.
      snapshot.drop(chosen);
      finder.outdate();
      workspace.changed();
      return tidied;
    },

    codePages: codePageChoices,

    async preview(trial) {
      trying?.stop.abort();
      const mine: typeof trying = (trying = { stop: new AbortController() });
      const { signal } = mine.stop;
      const { pattern, codePage } = trial;
      const among = tracksOf(trial);
      try {
        if (pattern || codePage) mine.review = await finder.find({ pattern, codePage, among, signal });
        const { preview, wanted } = await finder.run(signal, (watch) =>
          previewOf(library, among, mine.review, trial, watch),
        );
        mine.wanted = wanted;
        return signal.aborted ? undefined : preview;
      } catch (cause) {
        if (!signal.aborted) throw cause;
        return undefined;
      }
    },

    applyPreview: async (canWrite) => trying?.review && trying.wanted && apply(trying.review, trying.wanted, canWrite),
  };
}
