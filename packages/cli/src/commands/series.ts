import { StatbookError } from '@statbook/core';
import { type Field, PERIOD_UNITS } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import { TYPE } from '../input/common.js';
import { barChart } from '../output/bars.js';
import { choice, defineCommand, optional, required } from '../session/command.js';
import { openType } from '../session/open-book.js';

function wayOut(field: Field | undefined): string {
  if (field?.isTime === true) return 'A time has no periods.';
  const source = (field?.streak ?? field?.levels)?.of;
  if (source !== undefined) return `It follows ${show(source.name)}, so ask for the series of that.`;
  return 'Declare "periods" for it in the schema.';
}

export default defineCommand({
  takes: {
    type: TYPE,
    path: required('<path>', 'a number that has periods', { completes: 'path' }),
    every: choice('--every <unit>', 'the period (default: the shortest that is kept)', PERIOD_UNITS),
    from: optional('--from <time>', 'a time or a period (default: what makes 30 points)'),
    to: optional('--to <time>', 'a time or a period (default: now)'),
    id: optional('--id <id>', "one subject (default: everyone, folded by the counter's rule)", { completes: 'id' }),
  },
  examples: [
    'statbook series player stats.xp',
    'statbook series player stats.xp --every week --id p1',
    'statbook series tenant usage.calls --every hour --from 2026-12-21',
  ],

  async run({ type, path, every, from, to, id }, session) {
    const { records, recordType } = await openType(session, type);
    const [field] = recordType.select(path).fields;
    const shortest = PERIOD_UNITS.find((unit) => field?.periods.includes(unit));
    if (shortest === undefined) {
      const message = `${show(path)} is not kept by period. ${wayOut(field)}`;
      throw new StatbookError('UNKNOWN_NAME', message, { path });
    }
    const unit = every ?? shortest;
    const points = await records.series(path, { every: unit, from, to, id });
    const rows = points.map(({ period, value }) => ({ cells: [period, value], size: value }));
    session.print(points, (screen) => barChart(screen, [unit, path], rows));
  },
});
