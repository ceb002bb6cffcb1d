import type { VNode } from 'preact';

// eslint-disable-next-line no-control-regex
const COLOR_CODE = /\x1b\[([\d;]*)m/g;

/** A terminal's colours, as the nearest of the app's, which can be read on both themes. */
const HUES = ['plain', 'danger', 'success', 'warning', 'info', 'accent', 'info', 'plain'];
const STYLES: Readonly<Record<string, string>> = { 1: 'bold', 2: 'faint', 3: 'italic', 4: 'underline' };

const classOf = (code: string): string | undefined => (/^[39][0-7]$/.test(code) ? HUES[Number(code[1])] : STYLES[code]);

export const withoutColors = (text: string): string => text.replace(COLOR_CODE, '');

export function Colored({ text }: { text: string }): VNode {
  const parts = text.replaceAll('\x07', '').split(COLOR_CODE);
  return (
    <>
      {parts.map((part, index) => {
        if (index % 2) return null;
        const styles = (parts[index - 1] ?? '').split(';').flatMap((code) => classOf(code) ?? []);
        return styles.length > 0 ? (
          <span class={styles.map((style) => `console-${style}`).join(' ')}>{part}</span>
        ) : (
          part
        );
      })}
    </>
  );
}
