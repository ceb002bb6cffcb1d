import { expect, type Locator, type Page } from '@playwright/test';

/** Once CodeMirror has taken the plain field's place. */
export function editor(page: Page, name: string): Locator {
  return page.locator('.cm-content').and(page.getByLabel(name, { exact: true }));
}

function textOf(field: Element): string {
  if (field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement) return field.value;
  if (field.querySelector('.cm-placeholder')) return '';
  return [...field.querySelectorAll('.cm-line')].map((line) => line.textContent).join('\n');
}

/** As it takes the focus, CodeMirror may restore its cursor over the selection that `fill` made, which then appends. */
export async function fillEditor(field: Locator, text: string): Promise<void> {
  await expect(async () => {
    await field.fill(text);
    expect(await field.evaluate(textOf)).toBe(text);
  }).toPass({ timeout: 30_000 });
}
