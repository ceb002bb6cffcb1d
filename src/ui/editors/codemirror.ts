import { acceptCompletion, autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { history, historyKeymap, standardKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { Annotation, Compartment, EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, placeholder, tooltips } from '@codemirror/view';
import type { Diagnostic } from '../../util/errors.js';
import { tokenizeQuery } from '../../syntax/query.js';
import { t, translate } from '../state/language.js';
import { completeConfig, completeQuery, completeTemplate } from './completions.js';
import type { EditorProps, Language } from './types.js';
import { tokenizeTemplate, type Token } from './template-tokens.js';

export interface MountedEditor {
  setValue(value: string): void;
  /** Takes up the label and the placeholder anew. */
  describe(describedBy: string | undefined): void;
  underline(diagnostics: readonly Diagnostic[]): void;
  destroy(): void;
}

const fromOutside = Annotation.define<boolean>();

function highlighting(tokenize: (text: string) => readonly Token[]): Extension {
  return EditorView.decorations.compute(['doc'], (state) =>
    Decoration.set(
      tokenize(state.doc.toString()).map(({ type, from, to }) =>
        Decoration.mark({ class: `token-${type}` }).range(from, to),
      ),
    ),
  );
}

function oneLine(props: () => EditorProps): Extension {
  const submit = (view: EditorView): boolean => {
    const { onSubmit } = props();
    if (onSubmit) onSubmit();
    else view.dom.closest('form')?.requestSubmit();
    return true;
  };
  return [
    keymap.of([{ key: 'Enter', run: submit, shift: submit }]),
    EditorView.clipboardInputFilter.of((text) => text.replace(/[\r\n]+$/, '').replace(/[\r\n]+/g, ' ')),
    EditorState.transactionFilter.of((change) =>
      change.newDoc.lines > 1 && !change.annotation(fromOutside) ? [] : change,
    ),
  ];
}

function languageSupport(language: Language, props: () => EditorProps): [Extension, CompletionSource] {
  const kind = (): 'item' | 'album' => props().kind ?? 'item';
  if (language === 'config') return [[], completeConfig];
  if (language === 'query') return [[oneLine(props), highlighting(tokenizeQuery)], (at) => completeQuery(at, kind())];
  const template = [oneLine(props), highlighting(tokenizeTemplate), EditorView.lineWrapping];
  return [template, (at) => completeTemplate(at, kind())];
}

/** Takes over the text, the selection and the focus of the plain field that it replaces. */
export function mountEditor(
  parent: HTMLElement,
  language: Language,
  props: () => EditorProps,
  field: HTMLInputElement | HTMLTextAreaElement | null,
): MountedEditor {
  const [description, yaml] = [new Compartment(), new Compartment()];
  const [support, complete] = languageSupport(language, props);
  const hadFocus = document.activeElement === field;
  const view = new EditorView({
    parent,
    doc: field?.value ?? props().value,
    selection: hadFocus ? { anchor: field?.selectionStart ?? 0, head: field?.selectionEnd ?? 0 } : undefined,
    extensions: [
      // Nothing is chosen unasked in a query, where Enter and Tab must not turn a plain word into a field.
      autocompletion({ override: [complete], icons: false, selectOnOpen: language !== 'query' }),
      tooltips({ position: 'fixed' }),
      support,
      yaml.of([]),
      history(),
      keymap.of([{ key: 'Tab', run: acceptCompletion }, ...standardKeymap, ...historyKeymap]),
      description.of([]),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((change) => change.annotation(fromOutside)))
          props().onChange(state.doc.toString());
      }),
    ],
  });
  if (field) field.hidden = true;
  if (hadFocus) view.focus();
  let isLive = true;
  if (language === 'config') {
    import('./yaml.js').then(
      ({ yamlSupport }) => isLive && view.dispatch({ effects: yaml.reconfigure(yamlSupport) }),
      () => undefined,
    );
  }

  return {
    setValue(value) {
      const text = view.state.toText(value);
      if (text.eq(view.state.doc)) return;
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: text },
        selection: {
          anchor: language === 'config' ? Math.min(view.state.selection.main.head, text.length) : text.length,
        },
        annotations: fromOutside.of(true),
      });
    },
    describe(describedBy) {
      const { label, role = 'textbox', placeholder: hint } = props();
      const attributes = EditorView.contentAttributes.of({
        role,
        tabindex: '0',
        'aria-label': label,
        'aria-multiline': String(language === 'config'),
        ...(describedBy && { 'aria-describedby': describedBy }),
      });
      const phrases = EditorState.phrases.of({ Completions: t('Completions') });
      view.dispatch({ effects: description.reconfigure([attributes, phrases, hint ? placeholder(hint) : []]) });
    },
    underline(diagnostics) {
      // CodeMirror counts a Windows line ending as one character.
      const text = props().value;
      const place = (at: number): number =>
        Math.min(view.state.doc.length, text.slice(0, at).replaceAll('\r\n', '\n').length);
      const placed = diagnostics.map((found) => ({
        severity: found.severity,
        message: translate(found),
        from: place(found.from),
        to: place(found.to),
      }));
      view.dispatch(setDiagnostics(view.state, placed));
    },
    destroy() {
      isLive = false;
      view.destroy();
    },
  };
}
