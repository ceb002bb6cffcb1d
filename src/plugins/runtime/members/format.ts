import { describeDifferences, describeModels } from '../../../operations/describe.js';
import { counted, humanBytes, humanSeconds } from '../../../util/amounts.js';
import { csvFile, csvRow } from '../../../util/csv.js';
import { withPath } from '../../../util/errors.js';
import type { Formatting } from '../../api/format.js';
import type { PluginScope } from '../scope.js';
import { expectIds, expectKind, expectModel } from './arguments.js';

export function formatting({ operations: { library } }: PluginScope): Formatting {
  return {
    count: counted,
    bytes: humanBytes,
    duration: humanSeconds,
    model(model, template) {
      expectModel(model);
      return describeModels(library, model.kind, [model.id], template).join('');
    },
    models(kind, ids, template) {
      expectKind(kind);
      expectIds(ids, 'ids');
      return describeModels(library, kind, ids, template);
    },
    differences: (change, console) => (change ? describeDifferences(library, change, console?.paint) : []),
    problem: withPath,
    csvRow,
    csv: csvFile,
  };
}
