// Loaded before the command. It kills the process as soon as a part of a file has been written beside its destination.
const { createHook } = process.getBuiltinModule('node:async_hooks');
const { readdirSync, statSync } = process.getBuiltinModule('node:fs');

const PART_BYTES = 10_000;

createHook({
  init() {
    if (readdirSync('.').some((name) => name.endsWith('.tmp') && statSync(name).size > PART_BYTES))
      process.kill(process.pid, 'SIGKILL');
  },
}).enable();
