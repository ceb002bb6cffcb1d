import type { Outcome } from '../../../changes/types.js';
import { setPathFormats } from '../../../config/edit.js';
import type { PathFormat } from '../../../config/types.js';
import { msg } from '../../../i18n/message.js';
import type { MovePreview } from '../../../library/contracts/paths.js';
import { planPreviewed, previewMoves } from '../../../operations/organize/moves.js';
import { csvFile } from '../../../util/csv.js';
import { foldPath } from '../../../util/path.js';
import type { Watch } from '../../../util/progress.js';
import { Survey } from '../organize/survey.js';
import type { Draft, Entry, Explanation, Row, Sheet, View } from '../organize/types.js';
import type { Workspace } from '../types.js';

/** Up to so many tracks, all are planned within a keystroke. */
const INSTANT_TRACKS = 3000;
const RIVALS_SHOWN = 20;

export interface OrganizeService {
  /** The config's. */
  formats(): readonly PathFormat[];
  /** Answers within a keystroke: for a large library, by naming only the tracks that are asked for. */
  sheet(draft: Draft, view: View, start: number, end: number): Sheet;
  /** Plans all the tracks, so that `sheet` has a summary. */
  survey(draft: Draft): void;
  /** Adds what the disk knows. Another draft stops it. */
  lookAtDisk(draft: Draft): Promise<void>;
  explain(draft: Draft, entry: Entry): Explanation;
  /** The tracks that are held back. */
  held(draft: Draft): number[];
  csv(draft: Draft): string;
  saveFormats(formats: readonly PathFormat[]): Promise<void>;
  /** Saves the formats and moves the files. */
  apply(draft: Draft): Promise<{ outcome: Outcome; tracks: number }>;
}

export default function organizeService(workspace: Workspace): OrganizeService {
  const { library, changes, host } = workspace.session;
  const context = { library, files: host.files };
  let matching: { key: string; ids: Uint32Array } | undefined;
  let last: { key: string; tracksKey: string; survey: Survey } | undefined;
  let looking: { key: string; stop: AbortController } | undefined;

  const tracksKeyOf = ({ query }: Draft): string => `${library.revision} ${query}`;
  const keyOf = (draft: Draft): string => `${library.revision} ${JSON.stringify(draft)}`;

  function idsOf(draft: Draft): Uint32Array {
    const key = tracksKeyOf(draft);
    if (matching?.key !== key) matching = { key, ids: library.ids('item', draft.query) };
    return matching.ids;
  }

  const preview = (draft: Draft, ids: ArrayLike<number>): MovePreview => previewMoves(context, ids, draft);

  function surveyOf(draft: Draft): Survey {
    const key = keyOf(draft);
    if (last?.key !== key)
      last = { key, tracksKey: tracksKeyOf(draft), survey: new Survey(preview(draft, idsOf(draft))) };
    return last.survey;
  }

  async function withPlan(draft: Draft, watch: Watch): Promise<Survey> {
    const survey = surveyOf(draft);
    if (survey.plan) return survey;
    const planned = new Survey(survey.preview, await planPreviewed(context, survey.preview, { ...draft, ...watch }));
    if (last?.survey === survey) last.survey = planned;
    return planned;
  }

  function sheetOf(survey: Survey, view: View, start: number, end: number): Sheet {
    const all = survey.rows(view);
    const rows = all.slice(start, end).map((row): Row => ('from' in row ? { entry: row, depth: 0 } : row));
    return { start, total: all.length, rows };
  }

  /** The tracks that were on screen keep their places, under their new names. */
  function quickSheet(draft: Draft, view: View, start: number, end: number): Sheet {
    const ids = idsOf(draft);
    if (last?.tracksKey !== tracksKeyOf(draft)) {
      const showsAll = view.kind === 'list' && view.filter === 'all' && view.rule === undefined;
      const { moves } = preview(draft, showsAll ? ids.subarray(start, end) : []);
      return { start, total: showsAll ? ids.length : 0, rows: moves.map((entry) => ({ entry, depth: 0 })) };
    }
    const sheet = sheetOf(last.survey, view, start, end);
    const shown = sheet.rows.flatMap((row) => ('entry' in row && view.kind === 'list' ? (row.entry.id ?? []) : []));
    const renamed = new Map<number | undefined, Entry>(preview(draft, shown).moves.map((move) => [move.id, move]));
    const rows = sheet.rows.map((row) =>
      'entry' in row ? { ...row, entry: renamed.get(row.entry.id) ?? row.entry } : row,
    );
    return { ...sheet, rows };
  }

  async function saveFormats(formats: readonly PathFormat[]): Promise<void> {
    if (JSON.stringify(formats) === JSON.stringify(library.config.paths)) return;
    await workspace.setConfig(setPathFormats(workspace.configText, formats));
  }

  return {
    formats: () => library.config.paths,
    saveFormats,
    survey: (draft) => void surveyOf(draft),

    sheet(draft, view, start, end) {
      if (looking?.key !== keyOf(draft)) looking?.stop.abort();
      if (last?.key !== keyOf(draft) && idsOf(draft).length > INSTANT_TRACKS)
        return quickSheet(draft, view, start, end);
      const survey = surveyOf(draft);
      return { ...sheetOf(survey, view, start, end), summary: survey.summary };
    },

    async lookAtDisk(draft) {
      looking?.stop.abort();
      const { stop } = (looking = { key: keyOf(draft), stop: new AbortController() });
      try {
        await withPlan(draft, { signal: AbortSignal.any([stop.signal, workspace.closed]) });
      } catch (cause) {
        if (!stop.signal.aborted) throw cause;
      }
    },

    explain(draft, { id, rule, to, status }) {
      const template = draft.formats.find(({ query }) => query === rule)?.template;
      if (id === undefined || template === undefined) return { fields: [], rivals: [] };
      const fields = library.templates.fieldsUsed(template).map((name): Explanation['fields'][number] => {
        const typed = `\${${name}}`;
        const text = library.templates.format('item', id, typed, { forPath: true });
        return [name, text === typed ? undefined : text];
      });
      const wanted = foldPath(to);
      const clashing = status === 'collides' || status === 'taken' ? surveyOf(draft).entries : [];
      const rivals = clashing.filter((other) => other.id !== id && foldPath(other.to) === wanted);
      return { fields, rivals: rivals.slice(0, RIVALS_SHOWN).map(({ from }) => from) };
    },

    held: (draft) => surveyOf(draft).held(),

    csv(draft) {
      const rows = surveyOf(draft).entries.map(({ from, to, status, rule, reason, notes = [] }) => {
        return [from, to, status, rule, [reason ?? [], notes].flat().join(' ')];
      });
      return csvFile([['from', 'to', 'status', 'rule', 'note'], ...rows]);
    },

    async apply(draft) {
      looking?.stop.abort();
      const { plan, summary } = await workspace.job(msg('checking-folder', 'Checking the folder'), (watch) =>
        withPlan(draft, watch),
      );
      await saveFormats(draft.formats);
      try {
        const outcome = await workspace.job(msg('moving-files', 'Moving files'), (watch) =>
          changes.apply(plan!, watch),
        );
        return { outcome, tracks: summary.counts.moves };
      } finally {
        // Also after a refusal: the disk was not as the plan had it.
        last = undefined;
        workspace.changed();
      }
    },
  };
}
