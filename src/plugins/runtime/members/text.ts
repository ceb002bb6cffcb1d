import { msg } from '../../../i18n/message.js';
import { compileRegex } from '../../../regex/regex.js';
import { asciify } from '../../../templates/asciify.js';
import { renderTemplate } from '../../../templates/render.js';
import { ChardError } from '../../../util/errors.js';
import type { PluginContext, PluginLog } from '../../api/context.js';
import { sealRegex } from '../facades/regex.js';
import type { PluginScope } from '../scope.js';

type TextMembers = Pick<PluginContext, 'regex' | 'asciify' | 'render' | 'python'>;

export const textMembers = ({ plugin, operations: { host }, into }: PluginScope, log: PluginLog): TextMembers => ({
  regex: (pattern, options) => sealRegex(compileRegex(pattern, options)),
  asciify: (text) => asciify(text),
  render: async (template, values) => renderTemplate(template, values),
  async python(request) {
    if (!(await host.mayRun({ kind: 'python', name: plugin, source: request.userCode }))) {
      throw new ChardError(msg('python-declined', "you have not agreed to run the config's Python"));
    }
    const { loadPythonModule } = await import('../python.js');
    const { call, close } = await loadPythonModule(host.pythonUrl, request, log.info);
    into.cleanups.push(close);
    return { call };
  },
});
