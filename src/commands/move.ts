import type { MoveStep, Plan, Step, TransferStep } from '../changes/types.js';
import { msg } from '../i18n/message.js';
import { asExport } from '../operations/organize/moves.js';
import { describeRelink } from '../operations/playlists/follow.js';
import { counted } from '../util/amounts.js';
import { ChardError } from '../util/errors.js';
import { join } from '../util/path.js';
import { printPathChanges } from './shared/differences.js';
import { ALBUM, PRETEND } from './shared/options.js';
import { printNotes } from './shared/plans.js';
import { confirmSome, selectSome, tracksOf } from './shared/selection.js';
import type { Command, CommandCall } from './types.js';

type FileStep = MoveStep | TransferStep;

const CLASHES = ['collides', 'same-name', 'taken', 'taken-by-file', 'taken-by-track'];

const isFileStep = (step: Step): step is FileStep => step.kind === 'move' || step.kind === 'transfer';

export const moveCommand: Command = {
  name: 'move',
  aliases: ['mv'],
  help: 'move or copy files to where the path formats put them',
  usage: '[QUERY]',
  options: [
    ALBUM,
    PRETEND,
    { name: 'copy', short: 'c', help: 'copy the files, and keep the copies in the library' },
    { name: 'export', short: 'e', help: 'copy the files, and keep the originals in the library' },
    { name: 'dest', short: 'd', value: 'DIR', help: 'use this folder in place of the music folder' },
    { name: 'timid', short: 't', help: 'ask first' },
    { name: 'number', short: 'n', help: 'number the tracks whose destination is taken, instead of leaving them' },
    { name: 'hold-untitled', help: 'leave the tracks that have no title, as the app does' },
    { name: 'garbled', help: 'also move the tracks whose tags look garbled' },
  ],
  async run(call) {
    const { session, console, options } = call;
    const copy = options.flag('copy') || options.flag('export');
    const directory = await destinationFolder(call);
    const { kind, ids } = selectSome(call);
    const tracks = (chosen: number[]): number[] => tracksOf(call, { kind, ids: chosen });
    const planFor = (chosen: number[]): Promise<Plan> =>
      console.progress('Planning', (watch) =>
        session.changes.planMoves(tracks(chosen), {
          ...watch,
          copy,
          directory,
          numberCollisions: options.flag('number'),
          holdUntitled: options.flag('hold-untitled') || undefined,
          holdGarbled: !options.flag('garbled'),
        }),
      );

    let plan = await planFor(ids);
    const steps = plan.steps.filter(isFileStep);
    const stepOf = new Map(steps.map((step) => [step.item, step]));
    const held = new Set(plan.notes.filter(({ level }) => level === 'held').map(({ item }) => item));
    const moving = ids.filter((id) => tracks([id]).some((track) => stepOf.has(track)));
    const inPlace = ids.filter((id) => !tracks([id]).some((track) => stepOf.has(track) || held.has(track))).length;
    const full = ({ from, to }: FileStep): [string, string] => [
      join(session.config.directory, from),
      join(session.config.directory, to),
    ];
    const show = (chosen: number[]): void =>
      printPathChanges(
        console,
        tracks(chosen)
          .flatMap((track) => stepOf.get(track) ?? [])
          .map(full),
      );

    const rest = inPlace > 0 ? ` (${inPlace} already in place)` : '';
    console.note(`${copy ? 'Copying' : 'Moving'} ${counted(moving.length, kind)}${rest}.`);
    if (options.flag('pretend')) {
      show(moving);
      // Standard output stays what beets prints: the tracks alone.
      for (const step of steps) if (step.item === undefined) console.note(`With them: ${full(step).join(' -> ')}`);
      for (const step of plan.steps) {
        if (step.kind === 'relink')
          console.note(`${join(session.config.directory, step.origin)}: ${describeRelink(step).message}`);
      }
      return printNotes(call, plan);
    }
    if (options.flag('timid') && moving.length > 0) {
      show(moving);
      const question = `Really ${copy ? 'copy' : 'move'}?`;
      const chosen = await confirmSome(call, moving, { all: question, each: question }, (id) => show([id]));
      if (chosen.length === 0) return;
      if (chosen.length < moving.length) plan = await planFor(chosen);
    }
    await call.apply(options.flag('export') ? asExport(plan) : plan);
    const isAnyTaken = plan.notes.some(({ level, code = '' }) => level === 'held' && CLASHES.includes(code));
    if (isAnyTaken && !options.flag('number')) console.note('If a destination is taken, "move -n" adds a number.');
    if (plan.notes.some(({ code }) => code === 'garbled'))
      console.note('"tidy" mends garbled tags. If they are right as they are, "move --garbled" moves the tracks.');
  },
};

async function destinationFolder({ session, options, resolvePath }: CommandCall): Promise<string | undefined> {
  const typed = options.value('dest');
  if (typed === undefined) return undefined;
  if (session.host.name !== 'node')
    throw new ChardError(msg('needs-node', 'A browser reaches the music folder alone, so -d needs the chard command.'));
  const path = resolvePath(typed);
  if ((await session.host.files.stat(path))?.kind !== 'directory')
    throw new ChardError(msg('missing', 'no such directory: {path}', { path }));
  return path;
}
