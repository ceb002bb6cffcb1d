import { ChardError, msg } from '../api/index.js';
import type { PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'substitute',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Adds %substitute{text}, which runs your regular expressions over a text.',
  category: 'paths',
};

export function setup({ options, add, regex }: PluginContext): void {
  const rules = Object.entries(options<Record<string, unknown>>({})).map(([source, given]) => {
    if (typeof given === 'object' && given !== null)
      throw new ChardError(
        msg('replacement-not-text', 'the replacement for "{pattern}" must be text', { pattern: source }),
      );
    const [pattern, replacement] = [regex(source, { ignoreCase: true }), String(given ?? '')];
    pattern.checkReplacement(replacement);
    return (text: string) => pattern.sub(replacement, text);
  });
  add.templateFunction('substitute', {
    arity: [1, 1],
    pure: true,
    call: ([text = '']) => text && rules.reduce((result, rule) => rule(result), text),
  });
}
