// For the built-in plugins. It is no part of the published API.
export { integratedLoudness, MOMENTARY, type Loudness } from '../../audio/loudness.js';
