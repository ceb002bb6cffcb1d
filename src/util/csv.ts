export type CsvCell = string | number | boolean | null | undefined;

/** One record without its line ending. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export const csvRow = (cells: readonly CsvCell[]): string => cells.map(csvCell).join(',');

/** A whole file by RFC 4180. The byte-order mark makes Excel read it as UTF-8. */
export const csvFile = (rows: readonly (readonly CsvCell[])[]): string =>
  `\uFEFF${rows.map((row) => `${csvRow(row)}\r\n`).join('')}`;

function csvCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(cell) ? `'${cell}` : cell;
  // Semicolons and tabs too: some spreadsheets split on them, which would start a new cell.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
