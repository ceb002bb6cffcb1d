import { englishOf } from '../../i18n/message.js';
import { highlightDifference } from '../../operations/describe.js';
import type { Filter, KindGroup, Proposal, Rejection, Review } from '../../operations/tidy/views.js';
import { counted } from '../../util/amounts.js';
import { groupBy } from '../../util/group-by.js';
import { dirname } from '../../util/path.js';
import type { CommandConsole } from '../types.js';

/** Quotes show stray spaces. Garbled text is full of control characters, which a terminal would act on. */
const quoted = (text: string): string => (text ? `"${text}"` : '(none)');
const visible = (text: string): string =>
  text.replace(/\p{Cc}/gu, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`);

export function changeLine({ paint }: CommandConsole, change: Rejection | Proposal): string {
  const [before, after] = [change.before, change.after].map((text) => visible(englishOf(text))) as [string, string];
  const isValue = change.field !== undefined;
  const sides = isValue
    ? highlightDifference(paint, before, after).map(quoted)
    : [before, 'alternatives' in change ? `keep ${after}` : after];
  return `${englishOf(change.subject)}: ${sides.join(' -> ')}`;
}

const reasonOf = ({ reasons }: Proposal): string => visible(reasons.map(englishOf).join(' '));

/** An album's proposals under their headings. What several of its tracks all share comes first, and once. */
function sectionsOf(proposals: readonly Proposal[]): [heading: string, proposals: Proposal[]][] {
  const paths = new Set(proposals.map(({ path }) => path));
  const alike = groupBy(proposals, (one) =>
    one.field ? JSON.stringify([one.field, one.before, one.after, one.sure]) : one,
  );
  const shared = [...alike.values()].filter(({ length }) => length > 1 && length === paths.size);
  const said = new Set(shared.flat());
  const own = groupBy(
    proposals.filter((one) => !said.has(one)),
    ({ path }) => path,
  );
  if (shared.length === 0) return [...own];
  const folders = [...new Set([...paths].map((path) => `${dirname(path) || '.'}/`))].join(', ');
  return [[`${folders} (${counted(paths.size, 'track')})`, shared.map(([first]) => first!)], ...own];
}

/** A reason is given once for the proposals in a row that share it. */
export function printProposals(console: CommandConsole, proposals: readonly Proposal[]): void {
  for (const album of groupBy(proposals, ({ album }) => album).values()) {
    const lines: string[] = [];
    let reason = '';
    for (const [heading, own] of sectionsOf(album)) {
      lines.push(`  ${visible(heading)}`);
      for (const proposal of own) {
        const why = reasonOf(proposal);
        const mark = proposal.sure ? ' ' : console.paint('text_warning', '?');
        lines.push(`  ${mark} ${changeLine(console, proposal)}${why === reason ? '' : `  (${why})`}`);
        reason = why;
        proposal.alternatives?.forEach(({ label, detail }, n) => {
          const text = [label, ...(detail ? [detail] : [])].map(englishOf).join(': ');
          lines.push(`      ${n === proposal.alternative ? '*' : ' '} ${n + 1}. ${visible(text)}`);
        });
      }
    }
    console.print(lines.join('\n'));
  }
}

export function printKind(console: CommandConsole, review: Review, kind: KindGroup, filter: Filter = {}): void {
  const { name, title, proposals, tracks, sure } = kind;
  const unsure = sure < proposals ? `, ${proposals - sure} unsure (?)` : '';
  const amount = `${counted(proposals, 'proposal')} for ${counted(tracks, 'track')}${unsure}`;
  console.print(`${console.paint('text_highlight', englishOf(title))} [${name}]: ${amount}`);
  printProposals(console, review.proposals({ ...filter, kind: name }).proposals);
  console.print();
}

const REMARKS_SHOWN = 10;

export function printRemarks(console: CommandConsole, review: Review): void {
  const remarks = review.remarks();
  if (remarks.length === 0) return;
  console.print(`${counted(remarks.length, 'fault')} that tidy cannot mend:`);
  for (const { label, reason } of remarks.slice(0, REMARKS_SHOWN))
    console.print(`  ${visible(label)}: ${englishOf(reason)}`);
  if (remarks.length > REMARKS_SHOWN) console.print(`  and ${remarks.length - REMARKS_SHOWN} more`);
}
