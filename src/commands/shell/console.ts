import { sgrCodes } from '../../config/colors.js';
import type { ColorName } from '../../config/types.js';
import { englishOf, msg, type Text } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import type { Progress, Watch } from '../../util/progress.js';
import type { Choice, CommandConsole, Shell } from '../types.js';

const PROGRESS_EVERY_MS = 100;

export class ShellConsole implements CommandConsole {
  failed = false;

  constructor(private readonly shell: Pick<Shell, 'terminal' | 'signal' | 'ui' | 'job'>) {}

  get width(): number {
    return this.shell.terminal.width ?? this.shell.ui.terminal_width;
  }

  print = (line = ''): void => this.shell.terminal.write('out', `${line}\n`);

  note = (line: string): void => this.shell.terminal.write('error', `${line}\n`);

  fail = (message: string): void => {
    this.failed = true;
    this.note(`${this.paint('text_error', 'error:')} ${message}`);
  };

  bell = (): void => this.shell.terminal.write('error', '\x07');

  paint = (color: ColorName, text: string): string => {
    const { terminal, ui } = this.shell;
    if (!text || !terminal.color || !ui.color) return text;
    return `\x1b[${ui.colors[color].flatMap((name) => sgrCodes(name) ?? []).join(';')}m${text}\x1b[0m`;
  };

  ask = async (prompt: string): Promise<string> => {
    const answer = await this.shell.terminal.readLine(`${prompt.trimEnd()} `);
    this.shell.signal.throwIfAborted();
    if (answer === undefined)
      throw new ChardError(msg('input-ended', 'Input ended before this question was answered.'));
    return answer;
  };

  confirm = async (question: string, fallback?: boolean): Promise<boolean> => {
    const choices = [
      { key: 'y', label: 'yes' },
      { key: 'n', label: 'no' },
    ];
    return (
      (await this.choose(question, choices, { fallback: fallback ? 'y' : fallback === false ? 'n' : undefined })) ===
      'y'
    );
  };

  choose: CommandConsole['choose'] = async (question, choices, { fallback, numbers = 0 } = {}) => {
    const shown = choices.map((choice) => this.describe(choice, choice.key === fallback));
    if (numbers > 0) shown.unshift(`# selection${typeof fallback === 'number' ? ` (default ${fallback})` : ''}`);
    const keys = [...(numbers > 0 ? [`1-${numbers}`] : []), ...choices.map(({ key }) => key.toUpperCase())];
    let prompt = `${question} ${shown.join(', ')}?`.trimStart();
    for (;;) {
      const answer = (await this.ask(prompt)).trim().toLowerCase();
      if (!answer && fallback !== undefined) return fallback;
      if (/^\d+$/.test(answer) && Number(answer) >= 1 && Number(answer) <= numbers) return Number(answer);
      const chosen = choices.find(({ key, label }) => [key.toLowerCase(), label.toLowerCase()].includes(answer));
      if (chosen) return chosen.key;
      prompt = `Enter one of ${keys.join(', ')}:`;
    }
  };

  progress = async <Result>(label: Text, work: (watch: Watch) => Promise<Result>): Promise<Result> => {
    const { terminal, signal } = this.shell;
    let shown = Date.now();
    const onProgress = ({ done, total, current }: Progress): void => {
      if (Date.now() - shown < PROGRESS_EVERY_MS) return;
      shown = Date.now();
      terminal.status(`${englishOf(label)}: ${done}${total ? ` of ${total}` : ''}${current ? `  ${current}` : ''}`);
    };
    try {
      return await (this.shell.job?.(label, work) ?? work({ signal, onProgress }));
    } finally {
      terminal.status('');
    }
  };

  /** As beets shows one: its key in upper case, and in brackets for the default. */
  private describe({ key, label }: Choice, isDefault: boolean): string {
    const letter = key.toUpperCase();
    const mark = isDefault ? this.paint('action_default', `[${letter}]`) : this.paint('action', letter);
    const at = label.includes(letter) ? label.indexOf(letter) : label.toUpperCase().indexOf(letter);
    return at < 0 ? `${label} (${mark})` : label.slice(0, at) + mark + label.slice(at + letter.length);
  }
}
