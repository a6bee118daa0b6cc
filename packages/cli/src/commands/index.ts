import type { Entry } from '../session/command.js';

const entry = (name: string, summary: string, load: Entry['load']): Entry => ({ name, summary, load });

/** Every command, under its heading in help. The command line, the shell, completion and the docs all read this. */
export const COMMAND_TABLE: Readonly<Record<string, readonly Entry[]>> = {
  'Set up': [
    entry('demo', 'Generate a sample arcade and serve its dashboard', () => import('./demo.js')),
    entry('init', 'Make a book from a schema file', () => import('./init.js')),
    entry('schema show', 'Show the schema that the book holds', () => import('./schema-show.js')),
    entry('schema apply', 'Change the schema to that of a file', () => import('./schema-apply.js')),
    entry('schema infer', 'Print a schema that fits a data file', () => import('./schema-infer.js')),
    entry('schema types', 'Print TypeScript declarations for the schema', () => import('./schema-types.js')),
  ],
  Write: [
    entry('add', 'Add to counters', () => import('./add.js')),
    entry('submit', 'Fold values in by each rule, such as keep the best', () => import('./submit.js')),
    entry('set', 'Set counters and flags', () => import('./set.js')),
    entry('reset', 'Take values back to unwritten', () => import('./reset.js')),
    entry('merge', 'Fold one subject into another, or rename it', () => import('./merge.js')),
    entry('delete', 'Erase a subject, its history too', () => import('./delete.js')),
    entry('apply', 'Apply updates from JSON Lines', () => import('./apply.js')),
  ],
  Read: [
    entry('get', 'Show a record, or a part of one', () => import('./get.js')),
    entry('has', 'Say whether a subject exists', () => import('./has.js')),
    entry('top', 'Show a leaderboard', () => import('./top.js')),
    entry('rank', 'Show where one subject stands', () => import('./rank.js')),
    entry('find', 'List the subjects that match a filter', () => import('./find.js')),
    entry('list', 'Show a table of subjects and their values', () => import('./list.js')),
    entry('count', 'Count the subjects that match a filter', () => import('./count.js')),
    entry('summary', 'Sum up values over all subjects', () => import('./summary.js')),
    entry('series', 'Show a value period by period', () => import('./series.js')),
    entry('history', 'Show the kept changes of a subject', () => import('./history.js')),
    entry('watch', 'Print changes as any process commits them', () => import('./watch.js')),
  ],
  Files: [
    entry('import', 'Read tables in: CSV, xlsx, JSON, HTML or SQLite', () => import('./import.js')),
    entry('export', 'Write a record type as CSV, xlsx or JSON', () => import('./export.js')),
    entry('save', 'Write the whole book as JSON or XML', () => import('./save.js')),
    entry('load', 'Read a whole book from a save', () => import('./load.js')),
    entry('backup', 'Copy a SQLite book while it is in use', () => import('./backup.js')),
    entry('check', 'Read the whole book and report damage', () => import('./check.js')),
    entry('compact', 'Give free space back, and drop old history', () => import('./compact.js')),
  ],
  Explore: [
    entry('dashboard', 'Serve the dashboard and the HTTP API', () => import('./dashboard.js')),
    entry('shell', 'Run commands at a prompt, with history and tab completion', () => import('./shell.js')),
    entry('completion', 'Print tab completion for bash, zsh or fish', () => import('./completion.js')),
  ],
};

export const ENTRIES: readonly Entry[] = Object.values(COMMAND_TABLE).flat();

/** What help says of the first word of two-word commands. */
export const FAMILIES: Readonly<Record<string, string>> = { schema: 'Show or change the schema' };
