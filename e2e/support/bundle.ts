import { build, type Rolldown } from 'vite';

/** A module and all that it imports, as one script that sets the global `name` to its exports. */
export async function bundle(entry: string, name: string): Promise<string> {
  const lib = { entry, name, formats: ['iife' as const] };
  const built = await build({ configFile: false, logLevel: 'error', build: { lib, write: false, minify: false } });
  return `${(built as Rolldown.RolldownOutput[])[0]!.output[0].code}\nglobalThis.${name} = ${name};`;
}
