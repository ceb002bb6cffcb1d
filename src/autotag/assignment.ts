/**
 * Gives each row a column of its own so that the sum of costs is least, by shortest augmenting paths in O(n²m).
 * A row that is left over, when there are more rows than columns, gets -1.
 */
export function assign(costs: readonly (readonly number[])[]): number[] {
  const rows = costs.length;
  const columns = costs[0]?.length ?? 0;
  if (rows <= columns)
    return invert(
      rowsOfColumns(rows, columns, (row, column) => costs[row]![column]!),
      rows,
    );
  return rowsOfColumns(columns, rows, (column, row) => costs[row]![column]!);
}

function invert(mapping: readonly number[], size: number): number[] {
  const inverse = new Array<number>(size).fill(-1);
  for (const [index, target] of mapping.entries()) if (target >= 0) inverse[target] = index;
  return inverse;
}

/** For each column its row, or -1. Needs `rows <= columns`. */
function rowsOfColumns(rows: number, columns: number, cost: (row: number, column: number) => number): number[] {
  const rowPotential = new Float64Array(rows);
  // One column more than there is: each search starts from it.
  const start = columns;
  const columnPotential = new Float64Array(columns + 1);
  const owner = new Int32Array(columns + 1).fill(-1);
  const cameFrom = new Int32Array(columns + 1);

  for (let row = 0; row < rows; row++) {
    owner[start] = row;
    const slack = new Float64Array(columns + 1).fill(Infinity);
    const reached = new Uint8Array(columns + 1);
    let column = start;
    while (owner[column] !== -1) {
      reached[column] = 1;
      const from = owner[column]!;
      let step = Infinity;
      let nearest = 0;
      for (let next = 0; next < columns; next++) {
        if (reached[next]) continue;
        const reduced = cost(from, next) - rowPotential[from]! - columnPotential[next]!;
        if (reduced < slack[next]!) [slack[next], cameFrom[next]] = [reduced, column];
        if (slack[next]! < step) [step, nearest] = [slack[next]!, next];
      }
      if (step === Infinity) throw new RangeError('Costs must be finite numbers');
      for (let each = 0; each <= columns; each++) {
        if (reached[each]) {
          rowPotential[owner[each]!]! += step;
          columnPotential[each]! -= step;
        } else slack[each]! -= step;
      }
      column = nearest;
    }
    for (; column !== start; column = cameFrom[column]!) owner[column] = owner[cameFrom[column]!]!;
  }
  return [...owner.subarray(0, columns)];
}
