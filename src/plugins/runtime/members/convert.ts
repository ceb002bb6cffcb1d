import { CONVERT_DEFAULTS } from '../../../operations/convert/settings.js';
import type { PluginConvert } from '../../api/convert.js';
import { copyData } from '../facades/seal.js';
import type { PluginScope } from '../scope.js';

export const pluginConvert = (scope: PluginScope): PluginConvert => ({
  defaults: copyData(CONVERT_DEFAULTS),
  load: async () => (await import('./converting.js')).converting(scope),
});
