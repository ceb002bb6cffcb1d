import type { VNode } from 'preact';
import type { PanelBlock } from '../../plugins/api/index.js';
import { Button } from '../shared/button.js';
import { hrefOf } from '../state/route.js';

export function Block({ block, act }: { block: PanelBlock; act: (action: string) => Promise<void> }): VNode {
  switch (block.type) {
    case 'heading':
      return <h3>{block.text}</h3>;
    case 'text':
      return <p>{block.text}</p>;
    case 'search':
      return <a href={hrefOf('tracks', { q: block.query })}>{block.label}</a>;
    case 'button':
      return <Button onClick={() => act(block.action)}>{block.label}</Button>;
    case 'facts':
      return (
        <dl>
          {block.facts.map(([label, value], n) => (
            <div key={n}>
              <dt class="muted">{label}</dt>
              <dd>{value}</dd>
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
                <th key={n}>{column}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {block.rows.map((row, n) => (
              <tr key={n}>
                {row.map((cell, column) => (
                  <td key={column}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      );
  }
}
