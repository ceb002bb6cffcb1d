import type { Plan } from '../../../changes/types.js';
import { msg, toMessage, type Text } from '../../../i18n/message.js';
import type { ModelKind } from '../../../library/fields.js';
import { albumsOfTracks, runAction, vetted, type ActionRun } from '../../../operations/actions/run.js';
import type { Job, JobOutcome } from '../../../operations/job.js';
import type { AppAdditions, ScreenBlock, ScreenView } from '../../../plugins/api/app.js';
import type { PanelBlock, PanelView } from '../../../plugins/api/panel.js';
import { ChardError } from '../../../util/errors.js';
import type { Workspace } from '../types.js';

/** What the active plugins add to the page. Findings are Overview's. */
export interface Additions {
  actions: Omit<AppAdditions['action'], 'run'>[];
  panels: { id: string; title: Text }[];
  screens: { id: string; title: Text }[];
}

export type ActionOutcome = JobOutcome<Text | void>;
type MayWrite = ActionRun['mayWrite'];

/** Their actions are in one menu, and are offered even while the plugins are off. */
const AUDIO_PLUGINS = ['replaygain', 'chroma', 'autobpm', 'keyfinder', 'badfiles', 'convert'];

const describe = ({ id, plugin, kind, label, hint }: AppAdditions['action']): Additions['actions'][number] => ({
  id,
  plugin,
  kind,
  label,
  hint,
});

const withoutTags = (plan: Plan): Plan => ({ ...plan, steps: plan.steps.filter(({ kind }) => kind !== 'tags') });

export interface AdditionsService {
  /** Without the audio plugins' actions. */
  list(): Additions;
  listAudio(): Promise<Additions['actions']>;
  /** An action on albums that is given tracks runs on their albums. */
  runAction(id: string, kind: ModelKind, ids: number[], mayWrite: MayWrite): Promise<ActionOutcome>;
  renderPanel(id: string, view: PanelView): Promise<PanelBlock<Text>[]>;
  pressInPanel(id: string, action: string, view: PanelView): Promise<void>;
  renderScreen(id: string, view: ScreenView): Promise<ScreenBlock[]>;
  pressInScreen(
    id: string,
    button: { action: string; label: Text },
    view: ScreenView,
    mayWrite: MayWrite,
  ): Promise<ActionOutcome>;
}

export default function additionsService(workspace: Workspace): AdditionsService {
  const { session } = workspace;
  const { plugins } = session;

  // What changes a setting while it is drawn must not be drawn again for that, for ever.
  let drawing = 0;
  plugins.onSettings(() => {
    const isShown = plugins.added('panel').size + plugins.added('screen').size > 0;
    if (drawing === 0 && isShown) workspace.publish('plugin-settings');
  });

  async function draw<Blocks>(render: () => Blocks | Promise<Blocks>): Promise<Blocks> {
    drawing++;
    try {
      return await render();
    } finally {
      drawing--;
    }
  }

  function added<Point extends 'action' | 'panel' | 'screen'>(point: Point, id: string) {
    const found = plugins.added(point).get(id);
    if (!found) throw new ChardError(msg('plugin-off', 'No plugin that is on has "{id}".', { id }));
    return found;
  }
  const titles = (point: 'panel' | 'screen'): Additions['screens'] =>
    [...plugins.added(point)].map(([id, { title }]) => ({ id, title }));
  const changed = (): void => workspace.changed();

  const running = new Set<string>();
  /** Jobs run side by side, so a second press would otherwise do the very same work again beside the first. */
  async function runOnce(request: unknown[], label: Text, run: () => Promise<ActionOutcome>): Promise<ActionOutcome> {
    const key = JSON.stringify(request);
    if (running.has(key))
      throw new ChardError(msg('already-running', '“{label}” is already running.', { label: toMessage(label) }));
    running.add(key);
    try {
      return await run();
    } finally {
      running.delete(key);
      changed();
    }
  }

  return {
    list: () => ({
      actions: [...plugins.added('action').values()]
        .filter(({ plugin }) => !AUDIO_PLUGINS.includes(plugin))
        .map(describe),
      panels: titles('panel'),
      screens: titles('screen'),
    }),
    listAudio: async () => [...(await plugins.standby(AUDIO_PLUGINS)).values()].map(describe),
    async runAction(id, givenKind, given, mayWrite) {
      const owners = AUDIO_PLUGINS.filter((name) => id.startsWith(`${name}.`));
      const onStandby = owners.length > 0 ? (await plugins.standby(owners)).get(id) : undefined;
      const { kind, label, plugin, run } = onStandby ?? added('action', id);
      const ids = kind === givenKind ? given : albumsOfTracks(session.library, given);
      if (ids.length === 0) throw new ChardError(msg('no-albums', 'None of these tracks is in an album.'));
      // What is measured is of use even where this browser can write no tags.
      const isLibraryOnly = onStandby !== undefined && workspace.folder.kind === 'listed';
      const work = async (job: Job): Promise<Text | void> =>
        run(ids, isLibraryOnly ? { ...job, apply: vetted(job, withoutTags) } : job);
      return runOnce([id, ids], label, () => runAction(session, { label, plugin, mayWrite }, work));
    },
    renderPanel: (id, view) => draw(() => added('panel', id).render(view)),
    async pressInPanel(id, action, view) {
      await added('panel', id).act?.(action, view);
      changed();
    },
    renderScreen: (id, view) => draw(() => added('screen', id).render(view)),
    async pressInScreen(id, { action, label }, view, mayWrite) {
      const { plugin, act } = added('screen', id);
      return runOnce([id, action, view], label, () =>
        runAction(session, { label, plugin, mayWrite }, (job) => act?.(action, view, job)),
      );
    },
  };
}
