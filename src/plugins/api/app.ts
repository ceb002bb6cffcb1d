import type { Plan } from '../../changes/types.js';
import type { Text } from '../../i18n/message.js';
import type { FieldValue, ModelKind } from '../../library/fields.js';
import type { Check } from '../../operations/findings/types.js';
import type { Kind } from '../../operations/tidy/types.js';
import type { Watch } from '../../util/progress.js';
import type { Job } from './jobs.js';
import type { Panel, PanelBlock } from './panel.js';

/** A button for the selected tracks, or for albums. */
export interface Action {
  /** Lower-case letters, digits, `_` and `-`. It need only differ from the plugin's other actions. */
  name: string;
  kind: ModelKind;
  label: Text;
  /** Shown when the pointer rests on the button. */
  hint?: Text;
  /** Runs as a job: all that goes through `job.apply` is one batch. The text that it gives is shown when it ends. */
  run(ids: number[], job: Job): Text | void | Promise<Text | void>;
}

/** The id of an affected track or album, alone or with a word on what is wrong with it. */
export type FindingCase = number | { id: number; note?: Text };

/** A line of Overview and of `chard check`. */
export interface Finding {
  /** As an action's. `chard check` knows it as `plugin.name`. */
  name: string;
  kind: ModelKind;
  title: Text;
  /** One line on what is looked for. */
  description: Text;
  /** What the user can do about it. */
  advice?: Text;
  /** Must change nothing. If it cannot tell, it must throw: an empty list means that all is well. */
  find(watch: Watch): Iterable<FindingCase> | Promise<Iterable<FindingCase>>;
  /** The user sees the plan, and applies it or not. */
  fix?: { label: Text; plan(ids: number[], watch: Watch): Plan | Promise<Plan> };
}

/** A new value for one field of a track. */
export interface ProposedValue {
  id: number;
  field: string;
  value: string | number | boolean | readonly string[];
  reason: Text;
  /** A sure one is ticked, and `tidy -y` applies it. It must never spoil a value that is right. */
  sure?: boolean;
}

/** The tracks that are being tidied. */
export interface TracksToTidy {
  readonly ids: readonly number[];
  /** One for each id, as the sure proposals of earlier kinds leave it. A guess, or a field that it lacks, is `null`. */
  values(field: string): FieldValue[];
}

/** A kind of proposal for Tidy, in the app and in `chard tidy`. */
export interface ProposalKind {
  /** As an action's. `tidy --only` knows it as `plugin.name`. */
  name: string;
  title: Text;
  /** One line on what it proposes. */
  description: Text;
  /** Must change nothing. */
  find(tracks: TracksToTidy, watch: Watch): Iterable<ProposedValue> | Promise<Iterable<ProposedValue>>;
}

/** `value` is what it shows until the user changes it. */
export type InputBlock = { name: string; label: Text } & (
  | { type: 'input'; value?: string; placeholder?: Text }
  | { type: 'number'; value?: number }
  | { type: 'checkbox'; value?: boolean }
  | { type: 'choice'; value?: string; options: readonly (readonly [value: string, label: Text])[] }
);

/** The tracks that match `query`, or those of `ids` in that order. A screen has one at most, below its other blocks. */
export interface TracksBlock {
  type: 'tracks';
  query?: string;
  ids?: ArrayLike<number>;
  /** Its columns. By default the user's own. */
  fields?: readonly string[];
}

export type ScreenBlock = PanelBlock<Text> | InputBlock | TracksBlock;

export interface ScreenView {
  /** What each input holds, by its name. Empty at the first drawing. A number that is left blank is absent. */
  inputs: Readonly<Record<string, string | number | boolean | undefined>>;
  /** The ids of the selected tracks. */
  selection: readonly number[];
}

/** A page with an entry in the sidebar. */
export interface Screen {
  /** As an action's. Its address is `#/plugin/PLUGIN.NAME`. */
  name: string;
  title: Text;
  /** Called again when the view, the library or a saved setting changes, and after a button's work. */
  render(view: ScreenView): ScreenBlock[] | Promise<ScreenBlock[]>;
  /** A button was pressed. It runs as an action does. */
  act?(action: string, view: ScreenView, job: Job): Text | void | Promise<Text | void>;
}

export interface AppPoints {
  panel(panel: Panel<Text>): void;
  action(action: Action): void;
  finding(finding: Finding): void;
  proposals(kind: ProposalKind): void;
  screen(screen: Screen): void;
}

/** What a plugin added to the app, once checked, by the name that messages call it. Not for plugins. */
export interface AppAdditions {
  panel: Panel<Text>;
  action: Omit<Action, 'name'> & { id: string; plugin: string };
  finding: Check;
  proposals: Kind;
  screen: Omit<Screen, 'name'> & { id: string; plugin: string };
}
