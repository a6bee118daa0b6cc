#!/usr/bin/env node
import module from 'node:module';

// From Node.js 22 on, what is loaded after this is compiled once rather than at every start.
(module as { enableCompileCache?: () => unknown }).enableCompileCache?.();

void Promise.all([import('./run.js'), import('./session/host.js')]).then(async ([{ run }, { processHost }]) => {
  process.exitCode = await run(process.argv.slice(2), processHost());
});
