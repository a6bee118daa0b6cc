import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Group } from '@statbook/core/internal/model';
import { Sparkline } from '../../charts/sparkline.js';
import { useFirst } from '../../controls/paging.js';
import { useHistory, useRank, useTrend } from '../../data/queries.js';
import { useCatalog } from '../../model/book-context.js';
import { type Measure, unitsOf } from '../../model/catalog.js';
import { formatNumber } from '../../model/format.js';
import { Amount } from '../../ui/amount.js';
import { Card } from '../../ui/card.js';
import { Link } from '../../ui/link.js';
import type { Subject } from './subject.js';
import { ValueEditor } from './value-editor.js';

const FIRST_COUNTERS = 20;
const TREND_CHANGES = 30;

/** By period where the counter keeps periods, and else by change where it keeps history. */
function Trend({ id, measure: { path, field } }: { id: string; measure: Measure }): ReactNode {
  const [unit] = unitsOf(field);
  const points = useTrend(path, unit, id).data;
  const changes = useHistory({ id, path, limit: TREND_CHANGES }, unit === undefined && field.keepsHistory('')).data;
  if (points !== undefined) return <Sparkline values={points.map(({ value }) => value)} label={`By ${unit}`} />;
  const values = changes?.map(({ after }) => Number(after)).reverse() ?? [];
  return <Sparkline values={values} label="Its last changes" />;
}

function Counter({ subject: { id, detail, editing }, measure }: { subject: Subject; measure: Measure }): ReactNode {
  const { path, title, field } = measure;
  const value = detail.written[path]?.value ?? null;
  const { data: standing, isLoading } = useRank(id, path, value !== null);
  const amount = <Amount value={value} field={field} />;
  return (
    <li>
      <span className="counter-name">
        <bdi className="clip">{title}</bdi>
        <small className="clip muted">
          {value === null && field.options.initial !== undefined
            ? `Reads as ${field.options.initial}`
            : field.options.description}
        </small>
      </span>
      <span className="counter-trend">
        <Trend id={id} measure={measure} />
      </span>
      <span className="counter-rank">
        {isLoading && <span className="pending" />}
        {value !== null && standing && (
          <Link to={{ view: 'board', path, id }} title={`Place by ${title}`}>
            #{formatNumber(standing.rank)} <span className="muted">of {formatNumber(standing.of)}</span>
          </Link>
        )}
      </span>
      {editing === undefined || field.ratio !== undefined ? (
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
