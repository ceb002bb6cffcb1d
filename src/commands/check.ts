import { englishOf, msg, sentences, toMessage, type Text } from '../i18n/message.js';
import { allChecks } from '../operations/findings/checks.js';
import { listCases, runCheck } from '../operations/findings/run.js';
import type { Case, Check, CheckResult } from '../operations/findings/types.js';
import { hiddenMusic } from '../operations/refresh/hidden.js';
import { counted } from '../util/amounts.js';
import { suggestion } from '../util/nearest.js';
import { isAbsolute, join } from '../util/path.js';
import { UsageError } from './shell/arguments.js';
import type { Command, CommandCall, CommandContext } from './types.js';

const CASES_SHOWN = 10;

export const checkCommand: Command = {
  name: 'check',
  help: 'list what needs attention: missing tags and covers, duplicates, misplaced and unreadable files',
  usage: '[FINDING...]',
  options: [
    { name: 'all', short: 'a', help: `list every case, not the first ${CASES_SHOWN} of each finding` },
    { name: 'json', help: 'print the whole report as JSON' },
  ],
  async run(call) {
    const { session, console, options } = call;
    const isJson = options.flag('json');
    const results = new Map<Check, CheckResult>();
    for (const check of chosenChecks(call)) {
      const result = await console.progress(`Checking ${check.id}`, (watch) => runCheck(check, watch));
      results.set(check, result);
      if (!isJson) printResult(call, check, result);
    }
    const statuses = [...results.values()].map(({ status }) => status);
    const found = statuses.filter((status) => status === 'found').length;
    const unknown = statuses.filter((status) => status === 'failed' || status === 'unchecked').length;
    const unloaded = call.args.length > 0 ? [] : unloadedPlugins(session);
    const failures = [
      found > 0 && `${counted(found, 'finding needs', 'findings need')} attention.`,
      unknown > 0 && `${counted(unknown, 'finding')} could not be checked.`,
    ].filter(Boolean);
    if (isJson) {
      const findings = [...results].map(([check, result]) => jsonOf(session, check, result));
      console.print(JSON.stringify({ ok: failures.length === 0, findings, unloadedPlugins: unloaded }, null, 2));
    }
    if (session.library.count('item') === 0) {
      console.note(`The library has no tracks to check. "scan" adds those in ${session.config.directory}.`);
    }
    if (unloaded.length > 0)
      console.note(`Not loaded, so their findings, if any, are left out: ${unloaded.join(', ')}`);
    if (failures.length > 0) console.fail(failures.join(' '));
  },
};

/** A beets plugin that Chard does not have is no news here. */
const unloadedPlugins = ({ plugins }: CommandContext): string[] =>
  plugins.statuses.filter(({ state }) => state === 'failed' || state === 'declined').map(({ name }) => name);

function chosenChecks({ session, args }: CommandCall): Check[] {
  const hidesNames = session.host.name === 'browser' && hiddenMusic(session.library) !== undefined;
  const checks = allChecks(session, session.plugins.added('finding').values(), { hidesNames });
  const ids = checks.map(({ id }) => id);
  const name = args.find((word) => !ids.includes(word));
  if (name === undefined) return checks.filter(({ id }) => args.length === 0 || args.includes(id));
  throw new UsageError(
    sentences(
      msg('unknown-finding', 'There is no finding "{name}".', { name }),
      suggestion(name, ids) ?? msg('known-findings', 'These can be checked: {ids}.', { ids: ids.join(', ') }),
    ),
  );
}

/** In full, as `ls -p` prints them. An album's is its folder. */
function pathsOf({ library, config }: CommandContext, { kind }: Check, { ids, path }: Case): string[] {
  if (path !== undefined) return [isAbsolute(path) ? path : join(config.directory, path)];
  return ids.map((id) => String(library[kind === 'album' ? kind : 'item'](id)?.get('path') ?? ''));
}

function adviceOf({ host }: CommandContext, { commandAdvice, advice, fix }: Check): string {
  if (commandAdvice) return commandAdvice(host.name === 'node' ? 'chard ' : '');
  const inTheApp = fix && `Overview, in the app, offers a fix: ${englishOf(fix.label)}.`;
  return [advice && englishOf(advice), inTheApp].filter(Boolean).join(' ');
}

function linesOf(session: CommandContext, check: Check, found: Case): string[] {
  const note = found.note === undefined ? '' : `: ${englishOf(found.note)}`;
  const names =
    check.kind === 'album'
      ? session.library.templates.formatMany('album', found.ids, session.config.format_album)
      : pathsOf(session, check, found);
  return names.map((name, n) => {
    const id = found.ids[n] === undefined ? '' : ` (id:${found.ids[n]})`;
    return `${n === 0 ? '  ' : '  = '}${name}${id}${note}`;
  });
}

function printResult(call: CommandCall, check: Check, { status, cases, reason }: CheckResult): void {
  const { session, console, options, args } = call;
  const name = `${englishOf(check.title)} [${check.id}]`;
  if (reason) {
    const verdict = status === 'failed' ? 'failed' : 'not checked';
    return console.print(`${name}: ${console.paint('text_error', verdict)}. ${reason.message}`);
  }
  if (status === 'clear') return console.print(`${name}: ${console.paint('text_success', 'none')}`);
  console.print(`${name}: ${console.paint('text_warning', String(cases.length))}`);
  const shown = listCases(cases, options.flag('all') || args.length > 0 ? Infinity : CASES_SHOWN);
  console.print(shown.flatMap((found) => linesOf(session, check, found)).join('\n'));
  if (shown.length < cases.length) {
    console.print(`  and ${cases.length - shown.length} more, which --all lists`);
  }
  const advice = adviceOf(session, check);
  if (advice) console.print(`  ${advice}`);
}

function coded(text: Text | undefined): object | undefined {
  if (text === undefined) return undefined;
  const { code, message } = toMessage(text);
  return { code, message };
}

function jsonOf(session: CommandContext, check: Check, { status, cases, reason }: CheckResult): object {
  return {
    id: check.id,
    plugin: check.plugin,
    title: englishOf(check.title),
    kind: check.kind,
    status,
    // Not 0, which a script would take for "none".
    count: reason ? null : cases.length,
    reason: coded(reason),
    advice: (status === 'found' && adviceOf(session, check)) || undefined,
    cases: listCases(cases).map((found) => ({
      ids: found.ids,
      paths: pathsOf(session, check, found),
      note: coded(found.note),
    })),
  };
}
