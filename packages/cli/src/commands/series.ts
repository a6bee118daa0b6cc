import { StatbookError } from '@statbook/core';
import { PERIOD_UNITS } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import { TYPE } from '../input/common.js';
import { barChart } from '../output/bars.js';
import { choice, defineCommand, optional, required } from '../session/command.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: {
    type: TYPE,
    path: required('<path>', 'a number that has periods', { completes: 'path' }),
    every: choice('--every <unit>', 'the period (default: the shortest that is kept)', PERIOD_UNITS),
    from: optional('--from <time>', 'a time or a period (default: what makes 30 points)'),
    to: optional('--to <time>', 'a time or a period (default: now)'),
    id: optional('--id <id>', "one subject (default: everyone, folded by the counter's rule)", { completes: 'id' }),
  },
  examples: ['statbook series player stats.xp', 'statbook series player stats.xp --every week --id p1'],

  async run({ type, path, every, from, to, id }, session) {
    const { records, recordType } = await openType(session, type);
    const shortest = PERIOD_UNITS.find((unit) => recordType.select(path).fields[0]?.periods.includes(unit));
    if (shortest === undefined) {
      const message = `${show(path)} is not kept by period. Declare "periods" for it in the schema.`;
      throw new StatbookError('UNKNOWN_NAME', message, { path });
    }
    const unit = every ?? shortest;
    const points = await records.series(path, { every: unit, from, to, id });
    const rows = points.map(({ period, value }) => ({ cells: [period, value], size: value }));
    session.print(points, (screen) => barChart(screen, [unit, path], rows));
  },
});
