import { expect, type Locator } from '@playwright/test';

function textOf(field: Element): string {
  if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) return field.value;
  if (field.querySelector('.cm-placeholder')) return '';
  return [...field.querySelectorAll('.cm-line')].map((line) => line.textContent).join('\n');
}

/** As it takes the focus, CodeMirror may restore its cursor over the selection that `fill` made, which then appends. */
export async function fillEditor(editor: Locator, text: string): Promise<void> {
  await expect(async () => {
    await editor.fill(text);
    expect(await editor.evaluate(textOf)).toBe(text);
  }).toPass({ timeout: 30_000 });
}
