export { counted, humanBytes, humanSeconds } from '../../util/amounts.js';
