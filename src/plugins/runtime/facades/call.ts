import type { CommandCall, CommandConsole } from '../../api/command.js';
import { ownPlan } from './plans.js';
import { copyData, seal, sealWatch } from './seal.js';

/** What a plugin's command is handed, out of what Chard's own commands are. */
export function sealCall(plugin: string, call: CommandCall): CommandCall {
  const { options } = call;
  // The plugin's own copy, which it may shift or sort.
  const args = [...call.args];
  return seal<CommandCall>(
    'call',
    {
      console: sealConsole(call.console),
      options: {
        flag: (name) => options.flag(name),
        value: (name) => options.value(name),
        values: (name) => [...options.values(name)],
      },
      get args() {
        return args;
      },
      query: call.query,
      signal: call.signal,
      apply: async (plan, how) => call.apply(ownPlan(plugin, plan), how).then(copyData),
      resolvePath: (path) => call.resolvePath(path),
    },
    { session: 'context.library, context.changes, context.config' },
  );
}

const sealConsole = (console: CommandConsole): CommandConsole => ({
  print: (line) => console.print(line),
  note: (line) => console.note(line),
  fail: (message) => console.fail(message),
  paint: (color, text) => console.paint(color, text),
  get width() {
    return console.width;
  },
  ask: (prompt) => console.ask(prompt),
  confirm: (question, fallback) => console.confirm(question, fallback),
  choose: (question, choices, options) => console.choose(question, choices, options),
  progress: (label, work) => console.progress(label, (watch) => work(sealWatch(watch))),
  bell: () => console.bell(),
});
