import { titleOf } from '../../../changes/label.js';
import type { Outcome, Plan } from '../../../changes/types.js';
import { msg, type Text } from '../../../i18n/message.js';
import { changesFiles } from '../../../operations/actions/run.js';
import { allChecks } from '../../../operations/findings/checks.js';
import { previewPlan, type PlanPreview } from '../../../operations/findings/preview.js';
import { affectedIds, listCases, runCheck } from '../../../operations/findings/run.js';
import type { Cases, Check, CheckInfo, CheckResult } from '../../../operations/findings/types.js';
import { runJob } from '../../../operations/job.js';
import { totalsOf, type Totals } from '../../../operations/totals.js';
import { ChardError } from '../../../util/errors.js';
import type { Workspace } from '../types.js';

export interface Verdict extends Pick<CheckResult, 'status' | 'reason'> {
  count: number;
}

export interface ShownCase {
  note?: Text;
  /** Several for a group of copies. `path` and the rest are a track's. */
  rows: { id: number; name: string; path?: string; album?: string; quality?: string }[];
}

export interface OverviewService {
  summary(): Totals;
  checks(): CheckInfo[];
  /** Stops an earlier run of the same check, which then gives nothing. A slow one tells `onCount` how it goes. */
  check(id: string, onCount: (count: number) => void): Promise<Verdict | undefined>;
  stop(id: string): void;
  /** The first of what a check found last. */
  cases(id: string, limit: number): ShownCase[];
  /** Plans the fix for what the check found last, and keeps the plan for the next two. False if cancelled. */
  planFix(id: string): Promise<boolean>;
  previewFix(id: string, limit: number): PlanPreview & { changesFiles: boolean };
  applyFix(id: string): Promise<Outcome>;
}

function infoOf({ id, plugin, title, description, kind, advice, button, fix, ...rest }: Check): CheckInfo {
  const { shownIn, rowActions, link } = rest;
  const label = fix && { label: fix.label };
  return { id, plugin, title, description, kind, advice, button, shownIn, rowActions, link, fix: label };
}

export default function overviewService(workspace: Workspace): OverviewService {
  const { session, folder } = workspace;
  const { library } = session;
  const running = new Map<string, AbortController>();
  const found = new Map<string, Cases>();
  let planned: { id: string; plan: Plan } | undefined;
  workspace.closed.addEventListener('abort', () => running.forEach((run) => run.abort()));

  const checks = (): Check[] =>
    allChecks(session, session.plugins.added('finding').values(), {
      trustLastScan: true,
      hidesNames: folder.kind === 'disk',
    });

  function checkCalled(id: string): Check {
    const check = checks().find((each) => each.id === id);
    if (!check) throw new ChardError(msg('plugin-off', 'No plugin that is on has "{id}".', { id }));
    return check;
  }

  function planOf(id: string): Plan {
    if (planned?.id !== id) throw new ChardError(msg('no-plan', 'This fix must be planned again.'));
    return planned.plan;
  }

  function rowsOf({ kind }: Check, id: number): ShownCase['rows'] {
    const model = kind === 'album' ? library.album(id) : library.item(id);
    if (!model) return [];
    if (model.kind === 'album') return [{ id, name: model.format('$albumartist – $album') }];
    const [name, quality] = [model.format('$artist – $title'), model.format('$format · $bitrate · $length')];
    return [{ id, name, path: model.path, album: model.format('$album'), quality }];
  }

  return {
    summary: () => totalsOf(library),
    checks: () => checks().map(infoOf),

    async check(id, onCount) {
      running.get(id)?.abort();
      const stop = new AbortController();
      running.set(id, stop);
      const onFound = (cases: Cases): void => {
        if (stop.signal.aborted) return;
        found.set(id, cases);
        onCount(cases.length);
      };
      try {
        const { status, reason, cases } = await runCheck(checkCalled(id), { signal: stop.signal, onFound });
        found.set(id, cases);
        return { status, reason, count: cases.length };
      } catch (cause) {
        if (stop.signal.aborted) return undefined;
        throw cause;
      }
    },
    stop: (id) => running.get(id)?.abort(),

    cases(id, limit) {
      const check = checkCalled(id);
      return listCases(found.get(id) ?? [], limit)
        .map(({ ids, note }) => ({ note, rows: ids.flatMap((row) => rowsOf(check, row)) }))
        .filter(({ rows }) => rows.length > 0);
    },

    async planFix(id) {
      const check = checkCalled(id);
      const { fix } = check;
      planned = undefined;
      if (!fix) return false;
      const ids = affectedIds(library, check, found.get(id) ?? []);
      const { result, failure, cancelled } = await runJob(session, fix.label, (job) => fix.plan(ids, job), {
        owner: check.plugin,
      });
      if (failure) throw new ChardError(failure);
      if (result && !cancelled) planned = { id, plan: result };
      return planned !== undefined;
    },
    previewFix: (id, limit) => ({ ...previewPlan(library, planOf(id), limit), changesFiles: changesFiles(planOf(id)) }),
    async applyFix(id) {
      const plan = planOf(id);
      planned = undefined;
      return workspace.job(titleOf(plan), (watch) => session.changes.apply(plan, watch));
    },
  };
}
