import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { toMessage } from '../../i18n/message.js';
import type { ModelKind } from '../../library/fields.js';
import type { Diagnostic } from '../../util/errors.js';
import { useId } from '../shared/use-id.js';
import { useLoad } from '../shared/use-load.js';
import { t, translate } from '../state/language.js';
import type { MountedEditor } from './codemirror.js';
import './editors.css';
import { editorsService } from './service.js';
import type { EditorProps, Language } from './types.js';

export const QueryEditor = (props: EditorProps): VNode => <Editor language="query" {...props} />;
export const TemplateEditor = (props: EditorProps): VNode => <Editor language="template" {...props} />;
/** Takes the free height of a flex column. */
export const ConfigEditor = (props: EditorProps): VNode => <Editor language="config" {...props} />;

const MESSAGES_SHOWN = 3;

async function check(language: Language, kind: ModelKind, text: string): Promise<[string, Diagnostic[]]> {
  if (!text) return [text, []];
  if (language === 'config') return [text, await editorsService.checkConfig(text)];
  return [text, await editorsService[language === 'query' ? 'checkQuery' : 'checkTemplate'](kind, text)];
}

/** A plain field, which gives way to CodeMirror once that has loaded. An empty search box loads it on first use. */
function Editor(props: EditorProps & { language: Language }): VNode {
  const { language, label, value, kind = 'item', placeholder, role, autofocus, bare } = props;
  const messagesId = useId();
  const holder = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const [module, setModule] = useState<typeof import('./codemirror.js')>();
  const [editor, setEditor] = useState<MountedEditor>();
  const [isComposing, setComposing] = useState(false);
  const [isWanted, setWanted] = useState(false);
  const [checked, diagnostics = []] = useLoad(() => check(language, kind, value), [value, kind]).data ?? [];

  // The attribute serves a dialog as it opens, and does nothing for a field that is added to the page later.
  useLayoutEffect(() => {
    if (autofocus) holder.current?.querySelector<HTMLElement>('input, textarea')?.focus();
  }, []);

  const shouldLoad = isWanted || value !== '';
  useLayoutEffect(() => {
    // If it cannot be fetched, the plain field stays and works.
    if (shouldLoad) import('./codemirror.js').then(setModule, () => undefined);
  }, [shouldLoad]);

  useLayoutEffect(() => {
    if (!module || isComposing || !holder.current) return;
    const field = holder.current.querySelector<HTMLInputElement | HTMLTextAreaElement>('input, textarea');
    const mounted = module.mountEditor(holder.current, language, () => latest.current, field);
    setEditor(mounted);
    return mounted.destroy;
  }, [module, isComposing]);

  const describedBy = bare ? undefined : messagesId;
  useLayoutEffect(() => editor?.setValue(value), [editor, value]);
  useLayoutEffect(() => editor?.describe(describedBy), [editor, label, placeholder]);
  useLayoutEffect(() => {
    if (checked === value) editor?.underline(diagnostics);
  }, [editor, checked, value, diagnostics]);

  const field = {
    'aria-label': label,
    'aria-describedby': describedBy,
    autocomplete: 'off',
    spellcheck: false,
    autofocus,
    placeholder,
    value,
    onFocus: () => setWanted(true),
    oncompositionstart: () => setComposing(true),
    oncompositionend: () => setComposing(false),
    onInput: (event: Event) => props.onChange((event.currentTarget as HTMLInputElement).value),
  };
  const submit = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || event.isComposing || !props.onSubmit) return;
    event.preventDefault();
    props.onSubmit();
  };
  const worded = (found: Diagnostic): string =>
    language === 'config'
      ? t('Line {line}: {reason}', {
          line: (checked ?? '').slice(0, found.from).split('\n').length,
          reason: toMessage(found),
        })
      : translate(found);
  return (
    <div class={`editor ${language}-editor${bare ? ' bare' : ''}`}>
      <div ref={holder} class="editor-frame" onPointerEnter={() => setWanted(true)}>
        {editor ? null : language === 'config' ? (
          <textarea {...field} />
        ) : role ? (
          <input type="search" onKeyDown={submit} {...field} />
        ) : (
          <input type="text" onKeyDown={submit} {...field} />
        )}
      </div>
      {!bare && (
        <div id={messagesId} class="editor-messages" aria-live="polite">
          {diagnostics.slice(0, MESSAGES_SHOWN).map((found) => (
            <small class={found.severity}>{worded(found)}</small>
          ))}
          {diagnostics.length > MESSAGES_SHOWN && (
            <small class="muted">
              {t('And {count, number} more, underlined.', { count: diagnostics.length - MESSAGES_SHOWN })}
            </small>
          )}
        </div>
      )}
    </div>
  );
}
