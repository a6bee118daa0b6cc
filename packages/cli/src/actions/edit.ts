import type { Filter, Update } from '@statbook/core';
import { withDryRun, withSource } from '@statbook/store/internal';
import { readAssignments, splitAssignment } from '../input/assignments.js';
import { DRY_RUN, ID, TYPE, YES } from '../input/common.js';
import { FILTERS, readFilter } from '../input/filter.js';
import { counted } from '../output/format.js';
import { type Command, defineCommand, type Given, optional, repeated, toggle } from '../session/command.js';
import { usageError } from '../session/errors.js';
import { type OpenType, openType } from '../session/open-book.js';
import type { Session } from '../session/session.js';
import { changesView } from '../views/changes.js';
import { pathsWithPeriods, pathsWithPeriodsLeft, periodsHint } from './periods-hint.js';

type Verb = 'add' | 'submit' | 'set' | 'reset';

const OPTIONS = {
  everyone: toggle('--everyone', 'in place of <id>: every subject, or those that the filters match'),
  key: optional('--key <key>', 'make a retry safe: for 7 days, a repeat changes nothing'),
  at: optional('--at <time>', 'the time that decides the periods, in ISO 8601 (default: now)'),
  reason: optional('--reason <text>', 'why, for the history'),
  label: optional('--label <text>', "set the subject's display name"),
  force: toggle('--force', 'override maxChange, increaseOnly, once and cooldown'),
  ...FILTERS,
  dryRun: DRY_RUN,
  yes: YES,
};

interface Edit extends OpenType, Given<typeof OPTIONS> {
  readonly verb: Verb;
  readonly update: Update;
  readonly filter: Filter | undefined;
}

async function editOne(edit: Edit, id: string, session: Session): Promise<void> {
  const { book, recordType, update, filter, dryRun } = edit;
  const audited = withSource(book, 'cli', { audited: true });
  const result = await (dryRun ? withDryRun(audited) : audited)
    .records(recordType.name)
    .update(id, { ...update, if: filter });
  session.print(result, (screen) => changesView(screen, recordType, result.changes));
  if (result.replayed) session.note('This key was used before, so nothing changed this time.');
  else if (result.changes.length === 0) session.note('No value changed.');
  const left = await pathsWithPeriodsLeft(edit, id, update.reset ?? [], result.changes);
  if (left.length > 0) session.remark(periodsHint(recordType, left));
}

/** A value that is submitted is summed or has to beat the one before, except under the rule `last`. */
function losesValues({ recordType, verb, update }: Edit): boolean {
  if (verb !== 'submit') return verb !== 'add';
  return Object.keys(update.submit ?? {}).some((path) => recordType.select(path).fields[0]?.rule === 'last');
}

async function editEveryone(edit: Edit, session: Session): Promise<void> {
  const { book, recordType, verb, update, filter, dryRun, yes } = edit;
  const sourced = withSource(book, 'cli', { audited: false });
  const runDry = (): Promise<{ changed: number }> =>
    withDryRun(sourced).records(recordType.name).updateAll(update, { where: filter });
  const inWords = (changed: number): string => counted(changed, 'subject');
  if (losesValues(edit) && !dryRun && !yes)
    await session.confirm(
      `${verb === 'reset' ? 'reset' : 'overwrite'} values of ${inWords((await runDry()).changed)}`,
      yes,
    );
  const result = await (dryRun ? runDry() : sourced.records(recordType.name).updateAll(update, { where: filter }));
  session.print(result, () => [`${dryRun ? 'Would change' : 'Changed'} ${inWords(result.changed)}.`]);
  // To look for periods would read every subject again, so this goes by the schema.
  const left = pathsWithPeriods(recordType, update.reset ?? []);
  if (left.length > 0) session.remark(periodsHint(recordType, left));
}

/** A command that is one update with one verb, of one subject or of everyone. */
export function editCommand(verb: Verb, help: Pick<Command, 'details' | 'examples'>): Command {
  const operand = verb === 'reset' ? 'path' : 'path=value';
  const operands =
    verb === 'reset'
      ? repeated('[path...]', 'a value, an activity or a group; @* covers every period too', { completes: 'path' })
      : repeated('[path=value...]', 'what to write, all or nothing', { completes: 'assignment' });

  return defineCommand({
    ...help,
    usage: `[options] <type> <id | --everyone> <${operand}...>`,
    takes: { type: TYPE, id: ID, operands, ...OPTIONS },

    async run(given, session) {
      const { id, everyone, key, at, reason, label, force } = given;
      const words = everyone ? [id, ...given.operands] : given.operands;
      if (words.length === 0 && (label === undefined || verb !== 'set'))
        throw usageError(`Give a type, an id and at least one ${operand}, as in "${help.examples[0]}".`);
      // Wrong usage is reported whether or not there is a book.
      if (verb !== 'reset') words.forEach(splitAssignment);

      const opened = await openType(session, given.type);
      const values = verb === 'reset' ? words : readAssignments(opened.recordType, words);
      const update = { [verb]: values, key, at, reason, label, force, wildcard: true };
      const edit = { ...opened, ...given, verb, update, filter: readFilter(opened.recordType, given) };
      await (everyone ? editEveryone(edit, session) : editOne(edit, id, session));
      if (given.dryRun) session.note('This was a dry run.');
    },
  });
}
