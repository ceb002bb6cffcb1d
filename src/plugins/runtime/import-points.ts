import { msg } from '../../i18n/message.js';
import type { ExtensionPoints, ImportTask, MetadataSource, PromptChoice } from '../api/index.js';
import { sealFolder } from './facades/files.js';
import { copyData } from './facades/seal.js';
import { sealTask } from './facades/tasks.js';
import type { Guard } from './guard.js';
import { needs } from './needs.js';
import type { PluginScope } from './scope.js';

type ImportPoints = Pick<
  ExtensionPoints,
  'importStage' | 'importChoice' | 'metadataSource' | 'distanceTerm' | 'coverProvider'
>;

export function createImportPoints({ into, guard }: PluginScope): ImportPoints {
  return {
    importStage(stage) {
      needs(stage, 'run', 'add.importStage');
      const run = guard.reporting(
        (reason) => msg('stage-failed', 'its import stage failed: {reason}', { reason }),
        (task: ImportTask) => stage.run(sealTask(task)),
      );
      into.stages.push({ early: stage.early, run });
    },
    importChoice: (choice) => void into.choices.push(guardChoice(choice, guard)),
    metadataSource: (source) => into.claim('metadata source', source.name, source, guardSource(source, guard)),
    distanceTerm(term) {
      const { key, weight } = term;
      const reporting = <Args extends unknown[]>(penalty: (...args: Args) => number | undefined) =>
        guard.reporting(
          (reason) => msg('distance-term-failed', 'the distance term "{key}" failed: {reason}', { key, reason }),
          penalty,
        );
      into.claim('distance term', key, term, {
        key,
        weight,
        track: term.track && reporting(term.track.bind(term)),
        album: term.album && reporting(term.album.bind(term)),
      });
    },
    coverProvider(provider) {
      needs(provider, 'find', 'add.coverProvider');
      const name = String(provider.name);
      const find = guard.reporting(
        (reason) => msg('cover-provider-failed', 'the cover provider "{name}" failed: {reason}', { name, reason }),
        provider.find.bind(provider),
      );
      into.coverProviders.push({
        name,
        find: async ({ album, files, folders, remote, signal }) =>
          find({ album: copyData(album), files: sealFolder(files), folders: [...folders], remote, signal }),
      });
    },
  };
}

export function guardChoice(choice: PromptChoice, guard: Guard): PromptChoice {
  needs(choice, 'run', 'add.importChoice');
  const { key, label } = choice;
  const run = guard.reporting(
    (reason) => msg('choice-failed', 'its choice "{label}" failed: {reason}', { label: String(label), reason }),
    (task: ImportTask) => choice.run(sealTask(task)),
  );
  return { key, label, run };
}

/** Other plugins are handed it too. Its failures go through to the importer, which must tell them from "no match". */
function guardSource(source: MetadataSource, guard: Guard): MetadataSource {
  const naming = <Args extends unknown[], Answer>(ask: ((...args: Args) => Promise<Answer>) | undefined) =>
    ask && guard.naming(async (...args: Args) => ask.apply(source, args));
  return Object.freeze({
    name: source.name,
    relays: source.relays,
    get mismatchPenalty() {
      return source.mismatchPenalty;
    },
    searchAlbums: naming(source.searchAlbums),
    searchTracks: naming(source.searchTracks),
    albumForId: naming(source.albumForId),
    trackForId: naming(source.trackForId),
    albumsOfArtist: naming(source.albumsOfArtist),
  } satisfies Record<keyof MetadataSource, unknown>);
}
