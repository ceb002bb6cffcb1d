import type { Plan } from '../../changes/types.js';
import type { Message, Text } from '../../i18n/message.js';
import type { ModelKind } from '../../library/fields.js';
import type { Watch } from '../../util/progress.js';

/** One thing that is wrong: a track or album, a group of copies, or a file that has no row. */
export interface Case {
  ids: readonly number[];
  path?: string;
  note?: Text;
}

/** A bare id stands for a case with nothing more to say, so that 100,000 of them cost no objects. */
export type Cases = ArrayLike<number | Case>;

export interface CheckWatch extends Watch {
  /** A slow check tells what it has found until now. */
  onFound?: (cases: Cases) => void;
}

/** What the page can be told of a check. */
export interface CheckInfo {
  /** A plugin's is `plugin.name`. Chard's own never hold a dot. */
  id: string;
  plugin?: string;
  title: Text;
  description: Text;
  kind: ModelKind | 'file';
  /** What to do about it. */
  advice?: Text;
  /** The text of its button in Overview. */
  button?: Text;
  /** A screen of the app that shows the cases. Without one they are listed in a dialog. */
  shownIn?: { screen: string; query?: string; canCheck?: boolean };
  /** In that dialog: the app's actions to offer on each row, and a screen that helps. */
  rowActions?: readonly { id: string; label?: Text }[];
  link?: { screen: string; label: Text };
  fix?: { label: Text };
}

/** A line of Overview and of `chard check`. */
export interface Check extends CheckInfo {
  /** What to do about it at a command line, where that differs. `chard` is how a command starts there. */
  commandAdvice?(chard: string): string;
  find(watch: CheckWatch): Cases | Promise<Cases>;
  fix?: { label: Text; plan(ids: number[], watch: Watch): Promise<Plan> };
}

/** `unchecked`: it cannot be known just now. `failed`: the check threw. Neither means that all is well. */
export type CheckResult =
  | { status: 'clear' | 'found'; cases: Cases; reason?: undefined }
  | { status: 'unchecked' | 'failed'; cases: Cases; reason: Message };
