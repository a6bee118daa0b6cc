export { Random } from '../../core/test/random.js';
