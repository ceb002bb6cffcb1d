import type { Message } from '../../../i18n/message.js';
import type { CommandCall, CommandConsole } from '../../api/command.js';
import { ownPlan } from './plans.js';
import { copyData, sealWatch, withhold } from './seal.js';

/** What a plugin's command is handed, out of what Chard's own commands are. */
export function sealCall(plugin: string, call: CommandCall): CommandCall {
  const { options } = call;
  return withhold<CommandCall>(
    'call',
    {
      console: sealConsole(call.console),
      options: {
        flag: (name) => options.flag(name),
        value: (name) => options.value(name),
        values: (name) => [...options.values(name)],
      },
      args: [...call.args],
      query: call.query,
      signal: call.signal,
      apply: async (plan, how) => call.apply(ownPlan(plugin, plan), how).then(copyData),
      resolvePath: (path) => call.resolvePath(path),
    },
    { session: 'context.library, context.changes, context.config' },
  );
}

/** Commands print English, but a plugin in JavaScript may well hand over a message. */
const lineOf = <Line>(line: Line): Line | string => ((line as Message)?.phrase ? (line as Message).message : line);

const sealConsole = (console: CommandConsole): CommandConsole => ({
  print: (line) => console.print(lineOf(line)),
  note: (line) => console.note(lineOf(line)),
  fail: (message) => console.fail(lineOf(message)),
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
