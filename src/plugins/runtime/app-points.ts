import * as v from 'valibot';
import { englishOf, msg, type Text } from '../../i18n/message.js';
import type { Case, Cases } from '../../operations/findings/types.js';
import { ChardError } from '../../util/errors.js';
import type { AppAdditions, AppPoints, Finding } from '../api/app.js';
import { id, iterableOf, parse, text } from './app-shapes.js';
import { sealJob } from './facades/job.js';
import { ownPlan } from './facades/plans.js';
import { sealWatch } from './facades/seal.js';
import { checkBlocks, checkScreenBlocks } from './panel-blocks.js';
import type { PluginScope } from './scope.js';

const method = v.function('must be a function');
const kind = v.picklist(['item', 'album'], 'must be "item" or "album"');
const name = v.pipe(
  v.string('must be text'),
  v.regex(/^[a-z][a-z0-9_-]{0,63}$/, 'must be up to 64 lower-case letters, digits, _ and -, a letter first'),
);
const label = v.pipe(
  text,
  v.check((given) => englishOf(given).trim() !== '', 'must not be empty'),
);
const shape = <Entries extends v.ObjectEntries>(entries: Entries) => v.object(entries, 'is missing');

const SHAPES = {
  panel: shape({ title: text, render: method }),
  action: shape({ name, kind, label, hint: v.optional(text), run: method }),
  finding: shape({
    name,
    kind,
    title: label,
    description: text,
    advice: v.optional(text),
    find: method,
    fix: v.optional(shape({ label, plan: method })),
  }),
  proposals: shape({ name, title: label, description: text, find: method }),
  screen: shape({ name, title: label, render: method, act: v.optional(method) }),
};

const noted = v.object({ id, note: v.optional(text) });
const casesSchema = iterableOf(v.lazy((given) => (typeof given === 'object' ? noted : id)));

function definitionOf<Point extends keyof AppAdditions>(
  point: Point,
  given: unknown,
): v.InferOutput<(typeof SHAPES)[Point]> {
  return parse<v.InferOutput<(typeof SHAPES)[Point]>>(
    SHAPES[point],
    given,
    ({ place, reason }) =>
      new ChardError(
        msg(
          'bad-definition',
          '{place, select, top {add.{point}() must be given an object} other {in add.{point}(), {place} {reason}}}',
          { point, place, reason },
        ),
      ),
  );
}

/** A run that gives something else, such as the outcome of its last piece, has nothing to say. */
function closingWords(answer: unknown): Text | undefined {
  const isText = typeof answer === 'string' || typeof answer === 'object';
  return isText && v.is(label, answer) ? v.parse(label, answer) : undefined;
}

function casesOf({ operations }: PluginScope, kind: Finding['kind'], answer: unknown): Cases {
  const cases = parse(
    casesSchema,
    answer,
    ({ place, reason }) =>
      new ChardError(
        msg(
          'bad-cases',
          '{place, select, top {find() must give a list of ids} other {in what find() gave, {place} {reason}}}',
          { place, reason },
        ),
      ),
  );
  const ids = cases.map((found) => (typeof found === 'number' ? found : found.id));
  const present = new Set(operations.library.queries.ids(kind, '', { among: ids, sort: [] }));
  // A row that was removed while the plugin looked has nothing wrong with it any more.
  return cases
    .filter((_, n) => present.delete(ids[n]!))
    .map((found): number | Case => (typeof found === 'number' ? found : { ids: [found.id], note: found.note }));
}

export function createAppPoints(scope: PluginScope): AppPoints {
  const { plugin, into, guard } = scope;
  // Neither a plugin's name nor one of Chard's own ids can hold a dot.
  const idOf = (name: string): string => `${plugin}.${name}`;
  return {
    panel(panel) {
      const { title } = definitionOf('panel', panel);
      into.claim('panel', englishOf(title), panel, {
        title,
        render: guard.naming(async (view) => checkBlocks(await panel.render(view))),
        act: panel.act && guard.naming(panel.act.bind(panel)),
      });
    },
    action(action) {
      const { name, kind, label, hint } = definitionOf('action', action);
      into.claim('action', idOf(name), action, {
        id: idOf(name),
        plugin,
        kind,
        label,
        hint,
        run: guard.naming(async (ids, job) => closingWords(await action.run(ids, sealJob(plugin, job)))),
      });
    },
    finding(finding) {
      const { name, kind, title, description, advice, fix } = definitionOf('finding', finding);
      into.claim('finding', idOf(name), finding, {
        id: idOf(name),
        plugin,
        kind,
        title,
        description,
        advice,
        find: guard.naming(async (watch) => casesOf(scope, kind, await finding.find(sealWatch(watch)))),
        fix: fix && {
          label: fix.label,
          plan: guard.naming(async (ids, watch) => ownPlan(plugin, await finding.fix!.plan(ids, sealWatch(watch)))),
        },
      });
    },
    proposals(kind) {
      const { name, title, description } = definitionOf('proposals', kind);
      into.claim('proposals', idOf(name), kind, {
        name: idOf(name),
        title,
        description,
        find: guard.naming(async (search) => (await import('./proposals.js')).findFor(kind, search)),
      });
    },
    screen(screen) {
      const { name, title, act } = definitionOf('screen', screen);
      into.claim('screen', idOf(name), screen, {
        id: idOf(name),
        plugin,
        title,
        render: guard.naming(async (view) => checkScreenBlocks(await screen.render(view))),
        act:
          act &&
          guard.naming(async (action, view, job) =>
            closingWords(await screen.act?.(action, view, sealJob(plugin, job))),
          ),
      });
    },
  };
}
