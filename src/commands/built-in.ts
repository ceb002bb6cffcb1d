import { backupCommand } from './backup.js';
import { checkCommand } from './check.js';
import { configCommand } from './config.js';
import { exportCommand } from './export.js';
import { fieldsCommand } from './fields.js';
import { createHelpCommand } from './help.js';
import { historyCommand } from './history.js';
import { importCommand } from './import.js';
import { listCommand } from './list.js';
import { modifyCommand } from './modify.js';
import { moveCommand } from './move.js';
import { removeCommand } from './remove.js';
import { restoreCommand } from './restore.js';
import { scanCommand } from './scan.js';
import { statsCommand } from './stats.js';
import { tidyCommand } from './tidy.js';
import { trashCommand } from './trash.js';
import type { Command, ShellCommand } from './types.js';
import { finishCommand, redoCommand, undoCommand } from './undo.js';
import { updateCommand } from './update.js';
import { versionCommand } from './version.js';
import { writeCommand } from './write.js';

export const BUILT_IN: readonly (Command | ShellCommand)[] = [
  backupCommand,
  checkCommand,
  configCommand,
  exportCommand,
  fieldsCommand,
  finishCommand,
  createHelpCommand(() => BUILT_IN),
  historyCommand,
  importCommand,
  listCommand,
  modifyCommand,
  moveCommand,
  redoCommand,
  removeCommand,
  restoreCommand,
  scanCommand,
  statsCommand,
  tidyCommand,
  trashCommand,
  undoCommand,
  updateCommand,
  versionCommand,
  writeCommand,
];
