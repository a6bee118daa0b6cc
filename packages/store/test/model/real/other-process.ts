import { serve } from '../../processes/serve.js';
import { Program } from './program.js';

const program = new Program({ nowMs: 0 });

serve({ perform: (calls, nowMs) => program.perform(calls, nowMs), end: () => program.end() });
