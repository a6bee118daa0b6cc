#!/usr/bin/env node
import { processHost } from './host.js';
import { run } from './run.js';

void run(process.argv.slice(2), processHost()).then((status) => {
  process.exitCode = status;
});
