import type { TagExtras } from '../../changes/types.js';
import type { Text } from '../../i18n/message.js';

export interface EditPlanOptions {
  /** Write the changed fields to the files. */
  write?: boolean;
  /** Move the tracks whose destination the edit changes, and the edited ones that were misplaced already. */
  move?: boolean;
  label?: Text;
}

export interface WritePlanOptions extends TagExtras {
  /** Keep the files whose tags agree with the library in the plan, for the sake of plugins. */
  force?: boolean;
  /** `false` writes none of the library's fields: for pictures alone. */
  fields?: boolean;
  label?: Text;
}
