import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Field, fromUnits, type Group, SOLE_MEMBER, unwrittenUnits } from '@statbook/core/internal/model';
import { Sparkline } from '../../charts/sparkline.js';
import { useFirst } from '../../controls/paging.js';
import { useHistory, useRank, useTrend } from '../../data/queries.js';
import { useCatalog } from '../../model/book-context.js';
import { type Measure, pathOf } from '../../model/catalog.js';
import { formatNumber } from '../../model/format.js';
import { nextLevelOf, type NextLevel, nextLevelWords } from '../../model/levels.js';
import { mainUnitOf } from '../../model/periods.js';
import { formatTime } from '../../model/times.js';
import { Amount } from '../../ui/amount.js';
import { Card } from '../../ui/card.js';
import { Link } from '../../ui/link.js';
import { Cooldown } from './cooldown.js';
import type { Subject } from './subject.js';
import { ValueEditor } from './value-editor.js';

const FIRST_COUNTERS = 20;
const TREND_CHANGES = 30;

/** By period where the counter keeps periods, and else by change where it keeps history. */
function Trend({ id, measure: { path, field } }: { id: string; measure: Measure }): ReactNode {
  const unit = mainUnitOf(field);
  const points = useTrend(path, unit, id).data;
  const changes = useHistory({ id, path, limit: TREND_CHANGES }, unit === undefined && field.keepsHistory('')).data;
  if (points !== undefined) return <Sparkline values={points.map(({ value }) => value)} label={`By ${unit}`} />;
  const values = changes?.map(({ after }) => Number(after)).reverse() ?? [];
  return <Sparkline values={values} label="Its last changes" />;
}

/** The line beneath a counter's name. */
function noteOf(
  { options, levels, isTime }: Field,
  isWritten: boolean,
  next: NextLevel | undefined,
): string | undefined {
  if (levels) return next ? nextLevelWords(next) : 'The top level';
  if (isWritten || options.initial === undefined) return options.description;
  return `Reads as ${isTime ? formatTime(options.initial) : options.initial}`;
}

function Counter({ subject: { id, detail, editing }, measure }: { subject: Subject; measure: Measure }): ReactNode {
  const { path, title, field } = measure;
  const value = detail.written[path]?.value ?? null;
  const { data: standing, isLoading } = useRank(id, path, value !== null);
  // Nobody writes a level or a streak, so neither is ever "unwritten".
  const cell = field.cell(SOLE_MEMBER);
  const shown = value ?? (field.levels || field.streak ? fromUnits(cell, unwrittenUnits(cell)) : null);
  const amount = <Amount value={shown} field={field} />;
  const next = nextLevelOf(field, SOLE_MEMBER, (each) => {
    const held = detail.written[pathOf(each, SOLE_MEMBER)];
    return held && Number(held.value);
  });
  const [note, until] = [noteOf(field, value !== null, next), detail.cooldowns[path]];
  return (
    <li>
      <span className="counter-name">
        <bdi className="clip">{title}</bdi>
        <small className="clip muted">{until === undefined ? note : <Cooldown until={until}>{note}</Cooldown>}</small>
      </span>
      <span className="counter-trend">
        {next && <span className="meter" style={{ '--fill': next.fraction }} aria-hidden />}
        {!field.isTime && <Trend id={id} measure={measure} />}
      </span>
      <span className="counter-rank">
        {isLoading && <span className="pending" />}
        {value !== null && standing && (
          <Link to={{ view: 'board', path, id }} title={`Place by ${title}`}>
            #{formatNumber(standing.rank)} <span className="muted">of {formatNumber(standing.of)}</span>
          </Link>
        )}
      </span>
      {editing === undefined || field.isDerived ? (
        <span className="counter-value">{amount}</span>
      ) : (
        <button className="counter-value" aria-expanded={editing.path === path} onClick={() => editing.open(path)}>
          <span className="unseen">Edit {title}: </span>
          <Pencil aria-hidden /> {amount}
        </button>
      )}
      {editing?.path === path && <ValueEditor id={id} measure={measure} value={value} onClose={editing.close} />}
    </li>
  );
}

export function CountersCard({ subject, group }: { subject: Subject; group: Group }): ReactNode {
  const catalog = useCatalog();
  const [measures, footer] = useFirst(
    catalog.numbers.filter((measure) => measure.group === group),
    FIRST_COUNTERS,
  );
  return (
    <Card title={catalog.groupTitle(group)} note={catalog.groupOptions(group).description}>
      <ul className="counters">
        {measures.map((measure) => (
          <Counter key={measure.path} subject={subject} measure={measure} />
        ))}
      </ul>
      {footer}
    </Card>
  );
}
