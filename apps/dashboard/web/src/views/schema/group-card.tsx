import type { ReactNode } from 'react';
import type { Field, Group } from '@statbook/core/internal/model';
import { useFirst } from '../../controls/paging.js';
import { useCatalog } from '../../model/book-context.js';
import { type Catalog, fieldsOf, pathOf } from '../../model/catalog.js';
import { filterWords } from '../../model/clauses.js';
import { countOf, formatFigure } from '../../model/format.js';
import { unitsOf } from '../../model/periods.js';
import { formatTime } from '../../model/times.js';
import { Card } from '../../ui/card.js';
import { rulesOf } from '../subject/edits.js';

const FIRST_ROWS = 20;
const MAX_ACTIVITIES_NAMED = 12;
const MAX_THRESHOLDS_NAMED = 6;
const TIME_RULE_WORDS = { max: 'keeps the latest', min: 'keeps the earliest' };
const RULE_WORDS = { sum: 'adds up', max: 'keeps the highest', min: 'keeps the lowest', last: 'keeps the latest' };

interface Row {
  readonly path: string;
  readonly info: readonly (string | undefined)[];
  readonly tags: readonly (string | false | undefined)[];
}

/** How a field comes by its value. */
function originWords({ options: { ratio, streak, levels }, isFlag, isTime, rule }: Field): string | undefined {
  if (ratio) return ratio.join(' ÷ ');
  if (streak) {
    const test = streak.atLeast === undefined ? '' : ` of at least ${streak.atLeast}`;
    return `${streak.best ? 'most ' : ''}${streak.every}s in a row with ${streak.of}${test}`;
  }
  if (levels) {
    const named = levels.thresholds.slice(0, MAX_THRESHOLDS_NAMED).map((each) => formatFigure(each));
    const rest = levels.thresholds.length - named.length;
    return `a level at ${levels.of} ${named.join(' · ')}${rest > 0 ? ` and ${countOf(rest, 'more', 'more')}` : ''}`;
  }
  if (isTime) return rule === 'max' || rule === 'min' ? TIME_RULE_WORDS[rule] : 'keeps the last written';
  return isFlag ? undefined : RULE_WORDS[rule];
}

function fieldRow(catalog: Catalog, group: Group, field: Field): Row {
  const { label, description, ratio, whenZero, unlock, type, decimals, initial, cooldown, unit, ranked, history } =
    field.options;
  const periods = unitsOf(field).map((each) => (field.keep?.[each] ? `${each} (keeps ${field.keep[each]})` : each));
  const tags = [
    originWords(field),
    whenZero && ratio && `${ratio[0]} while ${ratio[1]} is 0`,
    type,
    unlock && `unlocks when ${filterWords(catalog, unlock, group)}`,
    decimals !== undefined && countOf(decimals, 'decimal'),
    unit !== undefined && `in ${unit}`,
    initial !== undefined && (field.isTime ? `starts as ${formatTime(initial)}` : `starts at ${initial}`),
    ...rulesOf(field),
    cooldown && `cooldown of ${cooldown}`,
    periods.length > 0 && `by ${periods.join(', ')}`,
    ranked && 'ranked',
    history && 'history',
  ];
  return { path: pathOf(field, '*'), info: [label, description], tags };
}

function flagRows(catalog: Catalog, group: Group, field: Field): Row[] {
  const flags = [...(group.members?.declared.keys() ?? [])].map((flag): Row => {
    const { label, description, unlock } = catalog.memberOptions(group, flag);
    const tags = [unlock && `unlocks when ${filterWords(catalog, unlock)}`, field.keepsHistory(flag) && 'history'];
    return { path: pathOf(field, flag), info: [label, description], tags };
  });
  const bundles = (named: Group['presets'], words: string): Row[] =>
    Array.from(named, ([name, members]) => ({
      path: pathOf(field, name),
      info: [],
      tags: [`${words} ${members.join(', ')}`],
    }));
  const open = group.members ? [] : [{ path: pathOf(field, '<any name>'), info: [], tags: ['open'] }];
  return [...flags, ...open, ...bundles(group.presets, 'all of'), ...bundles(group.exclusive, 'at most one of')];
}

function activityWords({ members }: Group): string {
  if (members === undefined) return 'Activities are open: any name takes the place of *.';
  const names = [...members.declared.keys()];
  const rest = names.length - MAX_ACTIVITIES_NAMED;
  return `In place of *: ${names.slice(0, MAX_ACTIVITIES_NAMED).join(', ')}${rest > 0 ? ` and ${countOf(rest, 'more', 'more')}` : ''}.`;
}

export function GroupCard({ group }: { group: Group }): ReactNode {
  const catalog = useCatalog();
  const all = fieldsOf(group).flatMap((field) =>
    field.kind === 'flags' ? flagRows(catalog, group, field) : fieldRow(catalog, group, field),
  );
  const [rows, footer] = useFirst(all, FIRST_ROWS);
  const intro = [catalog.groupOptions(group).description, group.kind === 'matrix' && activityWords(group)].filter(
    Boolean,
  );
  return (
    <Card title={catalog.groupTitle(group)} actions={<span className="tag accent">{group.kind}</span>}>
      {intro.length > 0 && <p className="card-body muted">{intro.join(' ')}</p>}
      <ul className="declarations">
        {rows.map(({ path, info, tags }) => (
          <li key={path}>
            <div>
              <code>{path}</code>
              <small className="muted">{info.filter(Boolean).join(': ')}</small>
            </div>
            <div className="tags">
              {tags.filter(Boolean).map((tag, index) => (
                <span key={index} className="tag">
                  {tag}
                </span>
              ))}
            </div>
          </li>
        ))}
      </ul>
      {footer}
    </Card>
  );
}
