import { englishOf, msg } from '../../i18n/message.js';
import { allKinds, findProposals, kindsNamed } from '../../operations/tidy/find.js';
import { bringBack, listRejections } from '../../operations/tidy/rejections.js';
import type { Review, TidyOptions } from '../../operations/tidy/views.js';
import { counted } from '../../util/amounts.js';
import { ChardError, withPath } from '../../util/errors.js';
import { queryOf, select } from '../shared/selection.js';
import { UsageError } from '../shell/arguments.js';
import type { CommandCall } from '../types.js';
import { Questions } from './ask.js';
import { changeLine, printKind, printRemarks } from './show.js';

export async function runTidy(call: CommandCall): Promise<void> {
  const { session, console, options, args } = call;
  if (options.flag('all') && !options.flag('yes') && !options.flag('pretend')) {
    throw new UsageError(msg('all-needs-yes', '--all goes with -y. Without them, tidy asks about every proposal.'));
  }
  const wanted: TidyOptions = {
    among: args.length > 0 ? await tracksAsked(call) : undefined,
    only: options.values('only').flatMap((names) => names.split(',').map((name) => name.trim().toLowerCase())),
    pattern: options.value('pattern'),
    codePage: options.value('code-page'),
    added: [...session.plugins.added('proposals').values()],
  };
  if (options.flag('rejected') || options.flag('bring-back')) return showRejected(call, wanted);

  const review = await console.progress(msg('finding-proposals', 'Looking for what to tidy'), (watch) =>
    findProposals(session, { ...wanted, ...watch }),
  );
  for (const { name, failure } of review.kinds()) if (failure) console.fail(`${name}: ${englishOf(failure)}`);
  await decide(call, review);
  if (!options.flag('yes')) printRemarks(console, review);
}

async function tracksAsked(call: CommandCall): Promise<number[]> {
  const { ids } = select(call, await queryOf(call, call.args));
  if (ids.length > 0) return ids;
  throw new ChardError(
    msg('no-match-to-tidy', 'No matching items found. To find a track that has no tags, write path::WORD.'),
  );
}

async function decide(call: CommandCall, review: Review): Promise<void> {
  const { console, options } = call;
  const { proposals, tracks, sure } = review.counts();
  if (proposals === 0) return console.print('Nothing to tidy.');

  if (options.flag('pretend')) {
    for (const kind of review.kinds()) if (kind.proposals > 0) printKind(console, review, kind);
    return console.print(`${counted(proposals, 'proposal')} for ${counted(tracks, 'track')}, ${sure} of them sure.`);
  }
  if (options.flag('yes')) {
    if (options.flag('all')) review.tick({ tags: true }, true);
    const ticked = { ticked: true };
    for (const kind of review.kinds(ticked)) if (kind.proposals > 0) printKind(console, review, kind, ticked);
  } else await new Questions(console, review).ask();
  await applyTicked(call, review);
  const left = review.counts({ ticked: false }).proposals;
  if (left > 0 && options.flag('yes'))
    console.print(`Left ${counted(left, 'unsure proposal')}, which "tidy" asks about.`);
}

async function applyTicked(call: CommandCall, review: Review): Promise<void> {
  const { session, console, options } = call;
  if (review.counts().ticked === 0) return console.print('Nothing was changed.');
  const write = options.flag('write') ?? session.config.import.write;
  const { outcome, applied, tracks, skipped } = await console.progress(msg('tidying', 'Tidying'), (watch) =>
    review.apply({ ticked: true }, { ...watch, write }),
  );
  for (const problem of [...skipped, ...outcome.problems]) console.fail(withPath(problem));
  if (!outcome.batch) return console.print('Nothing was changed.');
  if (outcome.cancelled)
    return console.note('Stopped part of the way. "finish" and then "tidy" do the rest, and "undo" takes it back.');
  console.print(`Applied ${counted(applied, 'proposal')} to ${counted(tracks, 'track')}. "undo" takes it all back.`);
  if (!write) console.print('No tags were written to files. "write" does that.');
}

async function showRejected(
  { session, console, options }: CommandCall,
  { among, only = [], added }: TidyOptions,
): Promise<void> {
  kindsNamed(await allKinds(added), only);
  const found = listRejections(session.library, among).filter(({ kind }) => only.length === 0 || only.includes(kind));
  if (found.length === 0) return console.print('No proposal has been rejected.');
  for (const rejection of found)
    console.print(`${rejection.path} [${rejection.kind}] ${changeLine(console, rejection)}`);
  if (!options.flag('bring-back') || options.flag('pretend')) return;
  await bringBack(
    session.library,
    found.map(({ id }) => id),
  );
  console.print(`Brought back ${counted(found.length, 'proposal')}.`);
}
