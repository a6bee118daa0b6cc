import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { CircleCheck, FileText } from 'lucide-react';
import { type ReactNode, useId, useState } from 'react';
import { LIMITS } from '@statbook/core/internal/validation';
import type { ImportReport } from '@statbook/store/files';
import { useSettled } from '../../controls/search-box.js';
import { request } from '../../data/client.js';
import { PREVIEW } from '../../data/live.js';
import { useWrite } from '../../data/queries.js';
import { toQuery } from '../../data/route.js';
import { useCatalog } from '../../model/book-context.js';
import { countOf, formatBytes } from '../../model/format.js';
import { Card } from '../../ui/card.js';
import { Link } from '../../ui/link.js';
import { Problem, Skeleton } from '../../ui/states.js';
import { DropZone } from './drop-zone.js';
import { type ImportChoices, ImportForm } from './import-form.js';
import { ImportPreview } from './import-preview.js';

interface ImportResult {
  readonly type: string;
  readonly report: ImportReport;
}

interface DraftProps {
  readonly file: File;
  /** With nothing, the import was cancelled. */
  readonly onDone: (done?: ImportResult) => void;
}

function Draft({ file, onDone }: DraftProps): ReactNode {
  const catalog = useCatalog();
  const [choices, setChoices] = useState<ImportChoices>({ options: {} });
  const settled = useSettled(choices);
  const { newType, options } = settled;
  const type = newType ?? catalog.name;
  const parameters = (dryRun: boolean): object => {
    return { type, name: file.name, options: { ...options, infer: newType !== undefined, dryRun } };
  };

  const preview = useQuery({
    queryKey: [PREVIEW, useId(), settled],
    queryFn: ({ signal }) =>
      request<ImportReport>(`_page/import${toQuery(parameters(true))}`, { method: 'POST', body: file, signal }),
    placeholderData: keepPreviousData,
    enabled: type !== '',
  });
  const run = useWrite<undefined, ImportReport>(() => ['import', parameters(false), file]);
  const [report, error] = [preview.data, preview.error ?? run.error];
  const isReady = report !== undefined && preview.error === null && !preview.isPlaceholderData && settled === choices;
  return (
    <>
      <p className="file-name">
        <FileText aria-hidden /> <bdi className="clip">{file.name}</bdi>
        <span className="muted">{formatBytes(file.size)}</span>
      </p>
      <ImportForm choices={choices} report={report} onChange={setChoices} />
      {error !== null && <Problem>{error.message}</Problem>}
      {preview.isLoading && <Skeleton rows={4} />}
      {report !== undefined && preview.error === null && (
        <ImportPreview report={report} choices={choices} onChange={setChoices} />
      )}
      <div className="actions">
        <button
          className="button primary"
          disabled={!isReady || run.isPending}
          onClick={() => run.mutate(undefined, { onSuccess: (done) => onDone({ type, report: done }) })}
        >
          {run.isPending ? 'Importing…' : isReady ? `Import ${countOf(report.rows - report.skipped, 'row')}` : 'Import'}
        </button>
        <button className="button plain" disabled={run.isPending} onClick={() => onDone()}>
          Cancel
        </button>
        <span className="muted">Nothing changes until you import, and then it is all or nothing.</span>
      </div>
    </>
  );
}

export function ImportCard(): ReactNode {
  const [file, setFile] = useState<File>();
  const [done, setDone] = useState<ImportResult>();
  const isTooLarge = file !== undefined && file.size > LIMITS.httpBodyBytes;
  const finish = (outcome?: ImportResult): void => {
    setFile(undefined);
    setDone(outcome);
  };
  return (
    <Card title="Import">
      <div className="card-body stack">
        {done !== undefined && file === undefined && (
          <p className="success" role="status">
            <CircleCheck aria-hidden />
            <span>
              Imported {countOf(done.report.rows - done.report.skipped, 'row')} into{' '}
              {countOf(done.report.subjects, 'subject')}.{' '}
              <Link to={{ type: done.type, view: 'subjects' }}>See them</Link>
            </span>
          </p>
        )}
        {isTooLarge && (
          <Problem>
            {file.name} is over the 10 MB that the page takes. <code>statbook import</code> reads a file of any size.
          </Problem>
        )}
        {file === undefined || isTooLarge ? <DropZone onFile={setFile} /> : <Draft file={file} onDone={finish} />}
      </div>
    </Card>
  );
}
