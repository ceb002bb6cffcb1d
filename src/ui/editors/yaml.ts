import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, indentUnit, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colours = HighlightStyle.define([
  { tag: tags.propertyName, class: 'token-field' },
  { tag: tags.string, class: 'token-value' },
  { tag: tags.comment, class: 'token-comment' },
  { tag: [tags.labelName, tags.typeName], class: 'token-function' },
]);

export const yamlSupport: Extension = [yaml(), syntaxHighlighting(colours), lineNumbers(), indentUnit.of('    ')];
