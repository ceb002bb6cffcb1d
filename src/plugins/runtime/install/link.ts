import { init, parse } from 'es-module-lexer';
import { msg } from '../../../i18n/message.js';
import { ChardError } from '../../../util/errors.js';
import type { Bundle } from './bundle.js';

/** A URL to import a bundle from. Its modules have no folder to find each other in, so each import gets a URL too. */
export async function link({ entry, modules }: Bundle): Promise<string> {
  await init;
  const urls = new Map<string, string>();

  function urlOf(path: string, importers: readonly string[]): string {
    const known = urls.get(path);
    if (known) return known;
    if (importers.includes(path))
      throw new ChardError(
        msg('import-circle', 'its modules import each other in a circle: {modules}', {
          modules: [...importers, path].join(' → '),
        }),
      );
    let source = modules[path] ?? '';
    // From the end, so that the places still to be replaced do not shift.
    for (const { n: specifier, s: start, e: end, d: dynamic } of importsOf(path, source).toReversed()) {
      if (specifier === undefined || specifier.startsWith('node:')) continue;
      const target = resolve(path, specifier);
      if (target === undefined || !Object.hasOwn(modules, target)) {
        throw new ChardError(
          msg('foreign-import', `{path} imports "{specifier}", which is not one of the plugin's own files`, {
            path,
            specifier,
          }),
        );
      }
      const url = urlOf(target, [...importers, path]);
      source = source.slice(0, start) + (dynamic >= 0 ? `"${url}"` : url) + source.slice(end);
    }
    const url = moduleUrl(source);
    urls.set(path, url);
    return url;
  }
  return urlOf(entry, []);
}

function importsOf(path: string, source: string): ReturnType<typeof parse>[0] {
  try {
    return parse(source, path)[0];
  } catch (cause) {
    const line = source.slice(0, (cause as { idx?: number }).idx).split('\n').length;
    throw new ChardError(msg('bad-javascript', '{path} is not valid JavaScript, near line {line}', { path, line }), {
      cause,
    });
  }
}

function resolve(importer: string, specifier: string): string | undefined {
  if (!/^\.\.?\//.test(specifier)) return undefined;
  const parts = importer.split('/').slice(0, -1);
  for (const part of specifier.split('/')) {
    if (part === '..' && parts.pop() === undefined) return undefined;
    if (part !== '..' && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

/** Node imports no blobs, and the app's security policy allows no data URLs. */
function moduleUrl(source: string): string {
  if (globalThis.process?.versions?.node)
    return `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`;
  return URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
}
