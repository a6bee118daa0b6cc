// Opening and closing, changes of schema, and files.
import { defined, stepsOf } from '../../../../core/test/draw/counters.js';
import { isWritable, OPEN_NAMES } from '../../../../core/test/draw/paths.js';
import { drawRenames, inNamesOf } from '../../../../core/test/draw/renames.js';
import { drawRetuning } from '../../../../core/test/draw/retunings.js';
import { drawWriteCalls, write } from './writes.js';

/** Checks what the watcher has heard so far. */
export function listen(story, { nowMs = story.clock.nowMs, ...leeway } = {}) {
  if (!story.isWatched) return;
  story.rounds.push({ now: new Date(nowMs), by: 'follower', calls: [{ name: 'heard', ...leeway }] });
  story.heardMs = story.clock.nowMs;
}

function open(story, by) {
  story.act(by, { name: 'open', book: story.book, args: [by === 'follower' ? {} : { schema: story.schemaOf(by) }] });
  if (by === 'follower' && story.isWatched) story.act(by, { name: 'watch' });
  story.matches = story.matches.filter((match) => match.by !== by);
}

export function openAll(story) {
  for (const by of ['main', 'follower', 'elder']) open(story, by);
}

export function inspect(story) {
  story.act(story.program(), { name: 'check' }, { name: 'schema' });
}

/** A program closes with writes in flight, calls once too often, and opens again. */
export function restart(story) {
  const by = story.random.pick(['main', 'elder']);
  story.call(by, [...drawWriteCalls(story), { name: 'close' }]);
  story.act(by, { name: 'get', type: 'player', args: [story.id()] });
  if (by === 'elder' && story.random.chance(0.3)) story.elderSchema = story.schemas.at(-1);
  open(story, by);
}

/** With a version, the rename also turns every `ranked` round, which must change no answer. */
export function rename(story) {
  const renamed = drawRenames(story.random, story.schemas.at(-1));
  const turned = () => JSON.parse(JSON.stringify(renamed), (key, value) => (key === 'ranked' ? !value : value));
  story.schemas.push(renamed.version === undefined ? renamed : { ...turned(), version: renamed.version + 1 });
  listen(story);
  open(story, 'main');

  inspect(story);
}

/** Without a version, an older program would put the former options back. */
export function retune(story) {
  const schema = story.schemas.at(-1);
  if (schema.version === undefined) return;
  story.schemas.push({ ...drawRetuning(story.random, schema), version: schema.version + 1 });
  listen(story);
  open(story, 'main');
  listen(story, { isIgnored: true });
  story.matches = [];
  inspect(story);
}

/** A visiting program declares the names of an open group, and says that one of them was another. */
export function renameOpenName(story) {
  const [group, list] = story.random.pick([
    ['guilds', 'activities'],
    ['items', 'flags'],
  ]);
  const [former, other, present] = OPEN_NAMES[group];
  const schema = structuredClone(story.schemas.at(-1));
  for (const groups of Object.values(schema.records))
    groups[inNamesOf(schema, group)][list] = Object.fromEntries([
      [other, {}],
      [present, { was: [former] }],
    ]);
  listen(story);
  story.act('visitor', { name: 'open', book: story.book, args: [{ schema }] });
  // What watchers hear of a fold is held by the tests of renames.
  listen(story, { isIgnored: true });
  story.matches = [];
}

function drawLayout(random) {
  const shape = random.pick([
    'wideTable',
    'wideTable',
    'headless',
    'longTable',
    'repeatedHeaders',
    'voidRows',
    'oddCells',
  ]);
  const hasNames = shape !== 'headless' && shape !== 'repeatedHeaders';
  return { shape, format: random.pick(['csv', 'csv', 'gzip', 'html', hasNames ? 'sqlite' : 'csv']) };
}

export function importRows(story) {
  const { random } = story;
  const type = story.type();
  const paths = story.paths[type];
  const columns = [
    ...new Set(random.several(1, 4, () => paths.place((place) => isWritable(place) && place.kind === 'value'))),
  ];
  const mode = random.pick(['submit', 'submit', 'set']);
  const hasTimes = mode === 'submit' && random.chance(0.4);
  const cellOf = ({ options }) => {
    if (options.type === 'time') return random.pick([paths.timeMs(), new Date(paths.timeMs()).toISOString()]);
    return options.type === 'flag' ? random.chance(0.7) : stepsOf(options, random.whole(-1, 4));
  };
  const layout = drawLayout(random);
  const valuesPerRow = layout.shape === 'longTable' ? 1 : columns.length;
  const rows = random.several(1, 8, () =>
    defined({
      id: story.id(),
      label: random.maybe(0.1, () => 'Imported'),
      when: hasTimes ? new Date(paths.timeMs()).toISOString() : undefined,
      ...Object.fromEntries(random.some(1, valuesPerRow, columns).map((place) => [place.path, cellOf(place)])),
    }),
  );
  const options = defined({
    mode,
    again: true,
    at: hasTimes ? 'when' : undefined,
    force: random.maybe(0.5, () => true),
  });
  listen(story);
  story.call(story.program(), [{ name: 'importTable', type, args: [rows, options, layout] }]);
  listen(story, { isNet: true });
}

function moveAll(story, book) {
  listen(story);
  story.book = book;
  openAll(story);
  inspect(story);
}

/** Everyone carries on from a backup. */
export function restoreBackup(story) {
  const book = story.freshName('book');
  story.act(story.program(), { name: 'backup', book });
  moveAll(story, book);
}

/** Everyone carries on from a save: in a new book, or in the same one after writes that the load undoes. */
export function restoreSave(story) {
  const file = `${story.freshName('save')}.${story.random.pick(['json', 'xml'])}`;
  story.act(story.program(), { name: 'save', file });
  if (story.random.chance(0.3)) {
    const book = story.freshName('book');
    story.act('main', { name: 'load', book, file });
    return moveAll(story, book);
  }
  write(story);
  listen(story);
  story.act(story.program(), { name: 'load', file, args: [{ replace: true }] });
  listen(story);
  inspect(story);
}

export function compact(story) {
  const historyBefore = story.random.maybe(0.7, () => new Date(story.paths[story.type()].timeMs()).toISOString());
  listen(story);
  story.call(story.program(), [{ name: 'compact', args: [defined({ historyBefore })] }]);
  listen(story);
  inspect(story);
}
