import { readFileSync } from 'node:fs';
import { readConfig } from '../../src/config/config.js';
import type { Plugin, PluginContext, PluginManifest } from '../../src/plugins/api/index.js';
import type { Session } from '../../src/session/types.js';
import { testSession } from '../support/session.js';

type SessionOptions = NonNullable<Parameters<typeof testSession>[0]>;

const setups: Plugin['setup'][] = [];
Object.assign(globalThis, { testSetups: setups });

export const manifestOf = (name: string, more: Partial<PluginManifest> = {}): string =>
  `export const manifest = ${JSON.stringify({ name, version: '1.0', authors: [], description: 'A test.', category: 'other', ...more })};`;

/** A real module, whose setup is the test's own function. */
export function pluginFile(name: string, setup: Plugin['setup'], manifest?: Partial<PluginManifest>): File {
  const source = `${manifestOf(name, manifest)} export const setup = globalThis.testSetups[${setups.push(setup) - 1}];`;
  return new File([source], `${name}.js`);
}

export const example = (path: string): Buffer =>
  readFileSync(new URL(`../../examples/plugins/${path}`, import.meta.url));

export const configure = (session: Session, text: string): Promise<void> => session.configure(readConfig(text));

/** A session with these plugins installed and on, after the built-in ones named in `builtIn`. */
export async function sessionWith(
  plugins: Record<string, Plugin['setup']> | File[],
  { config = '', builtIn = '', ...options }: SessionOptions & { builtIn?: string } = {},
) {
  const session = await testSession(options);
  const files = Array.isArray(plugins)
    ? plugins
    : Object.entries(plugins).map(([name, setup]) => pluginFile(name, setup));
  const names = [];
  for (const file of files) names.push((await session.plugins.install(file)).name);
  await configure(session, `plugins: ${builtIn} ${names.join(' ')}\n${config}`);
  return session;
}

export const warningsOf = (session: Session): string[] => session.warnings.map(({ message }) => message);

/** The template, as each track fills it. */
export const shown = (session: Session, template: string): string[] =>
  session.library.items('id+').map((item) => item.format(template));

/** The context of a plugin called `mine`. */
export async function contextIn(options?: SessionOptions, setup?: Plugin['setup']) {
  let context!: PluginContext;
  function mine(handed: PluginContext) {
    context = handed;
    return setup?.(handed);
  }
  const session = await sessionWith({ mine }, options);
  return { session, context };
}
