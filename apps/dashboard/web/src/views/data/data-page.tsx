import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { toQuery } from '../../data/route.js';
import { useBook } from '../../model/book-context.js';
import { Card } from '../../ui/card.js';
import { PageHeader } from '../../ui/page-header.js';
import { Empty } from '../../ui/states.js';
import { ImportCard } from './import-card.js';

const TABLE_FORMATS = { csv: 'CSV', xlsx: 'Excel', json: 'JSON', jsonl: 'JSON Lines' };
const SAVE_FORMATS = { json: 'JSON', xml: 'XML' };

function Downloads({
  route,
  type,
  formats,
}: {
  route: string;
  type?: string;
  formats: Record<string, string>;
}): ReactNode {
  return (
    <div className="actions">
      {Object.entries(formats).map(([format, title]) => (
        <a key={format} className="button" href={`_page/${route}${toQuery({ type, format })}`} download>
          <Download aria-hidden /> {title}
        </a>
      ))}
    </div>
  );
}

export function DataPage(): ReactNode {
  const { info, catalog } = useBook();
  return (
    <>
      <PageHeader title="Data" note="Bring a table in, or take your data out." />
      {info.readOnly ? (
        <Card title="Import">
          <Empty title="This server is read-only">
            Start it without <code>--read-only</code> to import here.
          </Empty>
        </Card>
      ) : (
        <ImportCard />
      )}
      <div className="card-grid">
        <Card title="Export a table">
          <div className="card-body stack">
            <p className="muted">
              One row for each {catalog.name}, with its label and all-time values. Unwritten values stay empty, and the
              file imports back.
            </p>
            <Downloads route="export" type={catalog.name} formats={TABLE_FORMATS} />
          </div>
        </Card>
        <Card title="Save the whole book">
          <div className="card-body stack">
            <p className="muted">
              The schema and every record type, with periods and the order of ties. <code>statbook load</code> brings it
              back.
            </p>
            <Downloads route="save" formats={SAVE_FORMATS} />
          </div>
        </Card>
      </div>
    </>
  );
}
