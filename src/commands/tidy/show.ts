import { englishOf } from '../../i18n/message.js';
import { highlightDifference } from '../../operations/describe.js';
import type { Filter, KindGroup, Proposal, Rejection, Review } from '../../operations/tidy/views.js';
import { counted } from '../../util/amounts.js';
import type { CommandConsole } from '../types.js';

/** Quotes show stray spaces. Garbled text is full of control characters, which a terminal would act on. */
const quoted = (text: string): string => (text ? `"${text}"` : '(none)');
const visible = (text: string): string =>
  text.replace(/\p{Cc}/gu, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`);

export function changeLine({ paint }: CommandConsole, change: Rejection | Proposal): string {
  const [before, after] = [change.before, change.after].map((text) => visible(englishOf(text))) as [string, string];
  const isValue = change.field !== undefined;
  const sides = isValue ? highlightDifference(paint, before, after).map(quoted) : [before, after];
  return `${englishOf(change.subject)}: ${sides.join(' -> ')}`;
}

const reasonOf = ({ reasons }: Proposal): string => visible(reasons.map(englishOf).join(' '));

/** A reason is given once for the proposals in a row that share it. */
export function printProposals(console: CommandConsole, proposals: readonly Proposal[]): void {
  const lines: string[] = [];
  let [path, reason] = ['', ''];
  for (const proposal of proposals) {
    const why = reasonOf(proposal);
    if (proposal.path !== path) lines.push(`  ${visible((path = proposal.path))}`);
    const mark = proposal.sure ? ' ' : console.paint('text_warning', '?');
    lines.push(`  ${mark} ${changeLine(console, proposal)}${why === reason ? '' : `  (${why})`}`);
    reason = why;
    proposal.alternatives?.forEach(({ label, detail }, n) => {
      const text = [label, ...(detail ? [detail] : [])].map(englishOf).join(': ');
      lines.push(`      ${n === proposal.alternative ? '*' : ' '} ${n + 1}. ${visible(text)}`);
    });
  }
  if (lines.length > 0) console.print(lines.join('\n'));
}

export function printKind(console: CommandConsole, review: Review, kind: KindGroup, filter: Filter = {}): void {
  const { name, title, proposals, tracks, sure } = kind;
  const unsure = sure < proposals ? `, ${proposals - sure} unsure (?)` : '';
  const amount = `${counted(proposals, 'proposal')} for ${counted(tracks, 'track')}${unsure}`;
  console.print(`${console.paint('text_highlight', englishOf(title))} [${name}]: ${amount}`);
  printProposals(console, review.proposals({ ...filter, kind: name }).proposals);
  console.print();
}
