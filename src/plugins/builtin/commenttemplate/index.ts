import type { PluginContext, PluginManifest, WriteEvent } from '../../api.js';
import { byShape, inside, type Frame } from './frames.js';

export const manifest: PluginManifest = {
  name: 'commenttemplate',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Fills the comment tag from a template, so that DJ software sees your own fields.',
  category: 'tags',
};

/** Undo can bring an earlier text back into a file, so more than the last is remembered. */
const FRAMES_KEPT = 5;
/** From the private use area: no function changes it. */
const MARK = '\uE000';

export function setup({ options, on, library, settings, log }: PluginContext): void {
  const { template, field } = options({ template: '', field: 'comments' });
  if (!template) return log.warning('it does nothing until commenttemplate.template is set');
  const { templates } = library;
  const used = new Set([field, ...templates.fieldsUsed(template)]);
  const insideShape = byShape(template, field);

  /** The tag's own text and the values being written go in as fixed text. A field that the track lacks shows nothing. */
  function render({ item, tags }: WriteEvent, own: string): string {
    const filled = template.replace(
      /\$[$%},]|\$\{([^}]+)\}|\$([\p{L}\p{N}_]+)/gu,
      (token, braced?: string, bare?: string) => {
        const name = braced ?? bare;
        if (name === undefined) return token;
        if (name === field) return escape(own);
        const value = name in tags ? tags[name] : item.get(name);
        return value === undefined || value === null ? '' : escape(templates.formatValue('item', name, value));
      },
    );
    const [text = ''] = templates.tryFormatMany('item', [item.id], filled);
    if (text instanceof Error) throw text;
    return text;
  }

  on('write', (event) => {
    const { item, tags, changed } = event;
    const forced = changed.length === 0 && event.cover === undefined && event.pictures === undefined;
    if (!forced && !changed.some((name) => used.has(name))) return;

    const around = render(event, MARK).split(MARK);
    const frame: Frame[] = around.length === 2 ? [[around[0] ?? '', around[1] ?? '']] : [];
    const written = (settings.get(String(item.id)) ?? []) as Frame[];
    const frames = [...new Map([...frame, ...written].map((entry) => [entry.join(MARK), entry])).values()];

    // After a rescan the library holds what was written, frame and all. The widest frame that fits is the one.
    const present = String((field in tags ? tags[field] : item.stored(field)) ?? '');
    const [own] = frames.flatMap((entry) => inside(present, entry) ?? []).sort((a, b) => a.length - b.length);
    tags[field] = render(event, own ?? insideShape(present) ?? present);
    if (frame.length > 0) settings.set(String(item.id), frames.slice(0, FRAMES_KEPT));
  });
}

const escape = (text: string): string => text.replace(/[$%},]/g, '$$$&');
