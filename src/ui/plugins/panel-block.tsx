import type { VNode } from 'preact';
import type { Text } from '../../i18n/message.js';
import type { PanelBlock } from '../../plugins/api/panel.js';
import { Button } from '../shared/button.js';
import { translate, translatePlain } from '../state/language.js';
import { hrefOf } from '../state/route.js';

interface Props {
  block: PanelBlock<Text>;
  Heading: 'h2' | 'h3';
  press: (button: { action: string; label: Text }) => Promise<void>;
}

/** A plain string is looked up in the catalogues too, unless it is a value: an album may be called "Play". */
export function Block({ block, Heading, press }: Props): VNode {
  switch (block.type) {
    case 'heading':
      return <Heading>{translatePlain(block.text)}</Heading>;
    case 'text':
      return <p>{translatePlain(block.text)}</p>;
    case 'search':
      return <a href={hrefOf('tracks', { q: block.query })}>{translatePlain(block.label)}</a>;
    case 'button':
      return <Button onClick={() => press(block)}>{translatePlain(block.label)}</Button>;
    case 'facts':
      return (
        <dl>
          {block.facts.map(([label, value], n) => (
            <div key={n}>
              <dt class="muted">{translatePlain(label)}</dt>
              <dd>{translate(value)}</dd>
            </div>
          ))}
        </dl>
      );
    case 'table':
      return (
        <table class="table">
          <thead>
            <tr>
              {block.columns.map((column, n) => (
                <th key={n}>{translatePlain(column)}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {block.rows.map((row, n) => (
              <tr key={n}>
                {row.map((cell, column) => (
                  <td key={column}>{translate(cell)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      );
  }
}
