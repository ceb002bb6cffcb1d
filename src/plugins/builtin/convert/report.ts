import type { CommandConsole, PluginContext, Problem } from '../../api/index.js';

export function report(
  { format }: PluginContext,
  console: CommandConsole,
  { problems, warnings }: { problems: readonly Problem[]; warnings: readonly Problem[] },
): void {
  for (const warning of warnings)
    console.note(`${console.paint('text_warning', 'warning:')} ${format.problem(warning)}`);
  for (const problem of problems) console.fail(format.problem(problem));
}
