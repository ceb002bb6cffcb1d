import { ChardError, msg, reasonOf, splitWords, toMessage } from '../../api/index.js';
import type { Fault, Judgement, PluginContext, PluginFiles } from '../../api/index.js';

/** The user's own programs, by extension. */
export interface Checker {
  covers(path: string): boolean;
  /** Nothing for a file that has no program. */
  check(files: PluginFiles, path: string, signal?: AbortSignal): Promise<Judgement> | undefined;
}

export function readCommands(context: PluginContext, commands: Readonly<Record<string, unknown>>): Checker {
  const table = new Map<string, string[]>();
  for (const [extension, command] of Object.entries(commands)) {
    const words = typeof command === 'string' ? splitWords(command) : [];
    if (words.length === 0) {
      throw new ChardError(msg('bad-checker', 'badfiles.commands.{extension} must be a command.', { extension }));
    }
    table.set(extension.replace(/^\./, '').toLowerCase(), words);
  }
  if (context.host !== 'node' && table.size > 0) {
    context.log.warning(
      msg(
        'checkers-in-browser',
        'A browser cannot start the programs in badfiles.commands, so Chard checks those files itself.',
      ),
    );
    table.clear();
  }

  async function run(
    [program = '', ...words]: string[],
    file: Promise<File>,
    signal?: AbortSignal,
  ): Promise<Judgement> {
    try {
      const request = { words: (source: string) => [...words, source], input: await file, outputExtension: 'out' };
      const { status, log, dispose } = await context.audio.runProgram(program, request, { signal });
      await dispose();
      if (status === 0) return { faults: [] };
      const exit = msg('checker-status', 'checker exited with status {status}', { status });
      return { faults: [exit, ...log.map(toMessage)].map((reason): Fault => ({ level: 'error', reason })) };
    } catch (cause) {
      signal?.throwIfAborted();
      return { problem: reasonOf(cause) };
    }
  }

  const wordsFor = (path: string) => table.get(/\.([^./]+)$/.exec(path)?.[1]?.toLowerCase() ?? '');
  return {
    covers: (path) => Boolean(wordsFor(path)),
    check(files, path, signal) {
      const words = wordsFor(path);
      return words && run(words, files.open(path), signal);
    },
  };
}
