// Cuts each answer down to what the manual promises, and puts what it leaves unordered in one order.
import { inNamesOf } from '../../../core/test/draw/renames.js';
import { tableOf } from '../../../core/test/naive/layout.js';
import { byBytes } from '../../../core/test/naive/moments.js';
import { byPath, comparable } from '../../../core/test/naive/outcome.js';
import { NOT_PROMISED } from './naive/boards.js';

const only = (names) => (answer) => Object.fromEntries(names.map((name) => [name, answer[name]]));
const each = (view) => (rows) => rows.map(view);
const boardRows = each(only(['rank', 'id', 'value', 'label', 'values']));

/** The last digits of a mean depend on the order of the sum. */
function summary(answer) {
  const rounded = ['sum', 'mean', 'median']
    .filter((name) => answer[name])
    .map((name) => [name, Number((answer[name] + 1e-11).toFixed(answer[name] > 1e9 ? 1 : 8))]);
  return { ...answer, ...Object.fromEntries(rounded) };
}

/** What a rename leaves in history when it folds two values into one is held by the tests of renames. */
function history(entries, expected) {
  const isCompared = ({ source }) => source !== 'schema';
  const restOf = ({ source, reason, at, like }) => JSON.stringify([source, reason, like.at && at]);
  const byRest = (a, b) => byBytes(restOf(a), restOf(b));
  const likes = expected.filter(isCompared);
  return entries
    .filter(isCompared)
    .map((entry, index) => ({ ...entry, like: likes[index] ?? {} }))
    .sort(
      (a, b) => b.like.batch - a.like.batch || byPath(a, b) || a.before - b.before || a.after - b.after || byRest(a, b),
    )
    .map(({ path, before, after, source, reason, at, like }) => ({
      path,
      before,
      after,
      source,
      reason,
      at: like.at && at,
    }));
}

/** An import may report several rows of a subject as one event. */
function netChanges(events) {
  const net = {};
  for (const { type, id, changes = [] } of events) {
    for (const { path, before, after } of changes)
      net[`${type} ${id} ${path}`] = { before, ...net[`${type} ${id} ${path}`], after };
  }
  return Object.fromEntries(Object.entries(net).filter(([, { before, after }]) => before !== after));
}

/** Events come in order for each subject. A gap is fine after a load or a wrong clock, and may then hide anything. */
function heard(events, expected, { mayMiss, isNet, isIgnored }, actual) {
  const hasGap = (list) => list.some(({ kind }) => kind === 'gap');
  if (hasGap(actual) && (mayMiss || hasGap(expected))) return 'a gap';
  if (isIgnored) return 'anything';
  if (isNet) return netChanges(events);
  return events
    .filter(({ kind, changes }) => kind !== 'schema' && changes?.length !== 0)
    .sort((a, b) => byBytes(`${a.type} ${a.id}`, `${b.type} ${b.id}`));
}

function schema({ timeZone = 'UTC', version = 0, records }, expected) {
  const lists = ['counters', 'flags', 'activities', 'properties'];
  const spelledOut = (key, value) => {
    if (key === 'periods' || key === 'was') return value.toSorted();
    // An older program puts its own options back, in which it uses former names.
    if (['unlock', 'ratio', 'streak', 'levels', 'presets', 'exclusive'].includes(key))
      return inNamesOf(expected, value);
    return lists.includes(key) && Array.isArray(value) ? tableOf(value) : value;
  };
  return { timeZone, version, records: JSON.parse(JSON.stringify(records, spelledOut)) };
}

const VIEWS = {
  ...{ summary, history, heard, schema },
  top: boardRows,
  around: boardRows,
  check: only(['ok', 'problems', 'subjects']),
  // It may also have dropped what the naive book does not keep: the entries of a rename.
  compact: ({ historyDropped }, expected) => historyDropped >= expected.historyDropped,
  importTable: only(['rows', 'subjects']),
};

/** The two outcomes of a call, as texts that should be equal. */
export function textsOf(call, actual, expected) {
  if (expected?.refused === NOT_PROMISED) return [actual?.refused, undefined];
  if (expected?.refused?.split(' or ').includes(actual?.refused)) return [actual.refused, actual.refused];
  const view = actual?.refused || expected?.refused ? undefined : VIEWS[call.name];
  return [actual, expected].map((outcome) => comparable(view ? view(outcome, expected, call, actual) : outcome));
}
