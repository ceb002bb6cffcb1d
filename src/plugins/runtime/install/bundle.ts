/** An outside plugin's modules, by path. */
export interface Bundle {
  entry: string;
  modules: Record<string, string>;
}

/** All of its code, for the user to agree to. */
export function sourceOf({ entry, modules }: Bundle): string {
  const others = Object.keys(modules).filter((path) => path !== entry);
  if (others.length === 0) return modules[entry] ?? '';
  return [entry, ...others.sort()].map((path) => `// ${JSON.stringify(path)}\n${modules[path]}`).join('\n');
}
