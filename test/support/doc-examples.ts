import { readFileSync } from 'node:fs';

const read = (page: string) => readFileSync(new URL(`../../${page}`, import.meta.url), 'utf8');

function some<Example>(examples: Example[], what: string): Example[] {
  if (examples.length === 0) throw new Error(`Found no ${what}`);
  return examples;
}

/** The text of each fenced block of that language. */
export function codeBlocks(page: string, language: string): string[] {
  const blocks = [...read(page).matchAll(/^```(\S*)\n([\s\S]*?)^```$/gm)].filter((block) => block[1] === language);
  return some(
    blocks.map((block) => block[2]!),
    `${language} block in ${page}`,
  );
}

/** The rows of every table that has these columns, each as the cells in that order. A cell of code loses its backticks. */
export function tableRows(page: string, ...columns: string[]): string[][] {
  const cells = (line: string) =>
    line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) =>
        cell
          .trim()
          .replaceAll('\\|', '|')
          .replace(/^`([^`]*)`$|^`` (.*) ``$/, '$1$2'),
      );
  const rows = (read(page).match(/(^\|.*\n)+/gm) ?? []).flatMap((table) => {
    const [head, , ...body] = table.trimEnd().split('\n').map(cells);
    const places = columns.map((name) => head!.indexOf(name));
    return places.includes(-1) ? [] : body.map((row) => places.map((place) => row[place]!));
  });
  return some(rows, `table of ${columns.join(', ')} in ${page}`);
}
