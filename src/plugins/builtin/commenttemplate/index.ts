import { msg } from '../../api/index.js';
import type { PluginContext, PluginManifest, WriteEvent } from '../../api/index.js';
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

/** What is remembered of a track: the tag's own text, and what was put around it. */
interface Written {
  own: string;
  frames: Frame[];
}

export function setup({ options, on, library, settings, log }: PluginContext): void {
  const { template, field } = options({ template: '', field: 'comments' });
  if (!template)
    return log.warning(msg('no-comment-template', 'it does nothing until commenttemplate.template is set'));
  const { templates } = library;
  const used = new Set([field, ...templates.fieldsUsed(template)]);
  const wraps = templates.fieldsUsed(template).includes(field);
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

    if (!wraps) return void (tags[field] = render(event, ''));

    // After a rescan the library holds what was written, frame and all. The widest frame that fits is the one.
    const last = settings.get(String(item.id)) as Written | undefined;
    const written = last?.frames ?? [];
    const present = String((field in tags ? tags[field] : item.stored(field)) ?? '');
    const [known] = written.flatMap((frame) => inside(present, frame) ?? []).sort((a, b) => a.length - b.length);
    const own = present === last?.own ? present : (known ?? insideShape(present) ?? present);
    tags[field] = render(event, own);

    const [before = '', after] = render(event, own && MARK).split(MARK);
    const frame: Frame = after === undefined ? [before] : [before, after];
    const others = written.filter((other) => other.join(MARK) !== frame.join(MARK));
    settings.set(String(item.id), { own, frames: [frame, ...others].slice(0, FRAMES_KEPT) } satisfies Written);
  });
}

const escape = (text: string): string => text.replace(/[$%},]/g, '$$$&');
