import { reasonOf } from '../api/index.js';
import type { CommandCall, FieldValue, PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'info',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Shows the tags of files, or the fields of tracks and albums.',
  category: 'library',
};

interface Sheet {
  path: string;
  fields: Map<string, string>;
  format(template: string): string | Promise<string>;
}

const asText = (value: FieldValue): string =>
  typeof value === 'boolean' ? (value ? 'True' : 'False') : Array.isArray(value) ? value.join('; ') : String(value);

function* fromLibrary({ library }: PluginContext, { options, query }: CommandCall, keys: string[]): Generator<Sheet> {
  for (const model of options.flag('album') ? library.albums(query) : library.items(query)) {
    const names = keys.length > 0 ? keys : library.fieldNames(model.kind).filter((name) => name !== 'path');
    const fields = names.flatMap((name) => {
      const value = model.get(name);
      return value === undefined ? [] : [[name, library.templates.formatValue(model.kind, name, value)] as const];
    });
    yield { path: String(model.get('path')), fields: new Map(fields), format: (template) => model.format(template) };
  }
}

/** An argument that names a file is read itself. The others form a query. */
async function* fromFiles(context: PluginContext, call: CommandCall, keys: string[]): AsyncGenerator<Sheet> {
  const { library, files } = context;
  const targets: { path: string; shown: string }[] = [];
  const words: string[] = [];
  for (const word of call.args) {
    const path = call.resolvePath(word);
    const stat = await files.stat(path).catch(() => null);
    if (stat?.kind === 'file') targets.push({ path, shown: word });
    else words.push(word);
  }
  if (words.length > 0 || targets.length === 0) {
    for (const id of library.queries.ids('item', words)) {
      const item = library.item(id);
      if (item) targets.push({ path: item.path, shown: String(item.get('path')) });
    }
  }
  for (const { path, shown } of targets) {
    call.signal.throwIfAborted();
    try {
      const file = await files.open(path);
      const tags = await context.readTags(file);
      const wantsArt = keys.length === 0 || keys.includes('art');
      const all = { ...tags, art: wantsArt && (await context.readPictures(file)).length > 0 };
      const wanted = Object.entries(all).filter(([name]) => keys.length === 0 || keys.includes(name));
      const fields = new Map(wanted.map(([name, value]) => [name, asText(value)]));
      yield { path: shown, fields, format: (template) => context.render(template, { ...tags, path: shown }) };
    } catch (cause) {
      call.console.fail(`cannot read ${shown}: ${reasonOf(cause).message}`);
    }
  }
}

function table(fields: Map<string, string>): string[] {
  const names = [...fields.keys()].sort();
  const width = Math.max(...names.map((name) => name.length));
  return names.map((name) => `${name.padStart(width)}: ${fields.get(name)}`);
}

export function setup(context: PluginContext): void {
  context.add.command({
    name: 'info',
    help: "show files' tags",
    usage: '[FILE | QUERY]...',
    options: [
      { name: 'library', short: 'l', help: "show the library's fields, not the tags" },
      { name: 'album', short: 'a', help: "show albums' fields" },
      { name: 'summarize', short: 's', help: 'show one summary of them all' },
      { name: 'include-keys', short: 'i', value: 'KEYS', help: 'show only these fields, separated by commas' },
      { name: 'keys-only', short: 'k', help: 'show only the names of the fields' },
      { name: 'format', short: 'f', value: 'FORMAT', help: 'print with this template' },
    ],
    async run(call) {
      const { console, options } = call;
      const keys = options.values('include-keys').flatMap((list) => list.split(',').map((key) => key.trim()));
      const read = options.flag('library') || options.flag('album') ? fromLibrary : fromFiles;
      const template = options.value('format');
      const summary = new Map<string, string>();
      let count = 0;
      for await (const { path, fields, format } of read(context, call, keys)) {
        if (options.flag('summarize')) {
          for (const name of new Set([...summary.keys(), ...fields.keys()])) {
            const value = fields.get(name);
            summary.set(
              name,
              value !== undefined && (count === 0 || summary.get(name) === value) ? value : '[various]',
            );
          }
        } else if (template) {
          console.print(await format(template));
        } else {
          const lines = options.flag('keys-only')
            ? [...fields.keys()].sort().map((name) => `    ${name}`)
            : table(fields);
          console.print([...(count > 0 ? [''] : []), path, ...lines].join('\n'));
        }
        count++;
      }
      for (const line of table(summary)) console.print(line);
    },
  });
}
