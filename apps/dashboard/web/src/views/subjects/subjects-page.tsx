import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Filter } from '@statbook/core';
import { FilterBar } from '../../controls/filter-bar.js';
import { Pager } from '../../controls/paging.js';
import { SearchBox, useSettled } from '../../controls/search-box.js';
import { useCount, useSubjects } from '../../data/queries.js';
import { toQuery, useRoute } from '../../data/route.js';
import { useBook } from '../../model/book-context.js';
import { type Catalog, leading, type Measure, withPeriod } from '../../model/catalog.js';
import { clausesOf, filterWords, readFilter } from '../../model/clauses.js';
import { countOf, formatPathTitle } from '../../model/format.js';
import { Amount } from '../../ui/amount.js';
import { Link } from '../../ui/link.js';
import { PageHeader } from '../../ui/page-header.js';
import { Empty, Loaded } from '../../ui/states.js';
import { SubjectLink } from '../../ui/subject-link.js';
import { Table } from '../../ui/table.js';

const PAGE_ROWS = 50;
const MAX_COLUMNS = 8;

/** The numbers that the filter tests, then the leading ones in declared order. */
function columnsOf(catalog: Catalog, where: Filter | undefined): Map<string, Measure> {
  const tested = clausesOf(where).flatMap(({ path }) => catalog.tryDescribe(path) ?? []);
  const chosen = new Set(leading(catalog.numbers, MAX_COLUMNS));
  const measures = [...tested.filter(({ isFlag }) => !isFlag), ...catalog.numbers.filter((each) => chosen.has(each))];
  return new Map(measures.slice(0, MAX_COLUMNS).map((each) => [withPeriod(each.path, each.period), each]));
}

function NoSubjects({ search, isFiltered }: { search: string; isFiltered: boolean }): ReactNode {
  const { readOnly } = useBook().info;
  if (search === '' && !isFiltered) {
    return (
      <Empty title="No subjects here">
        A subject appears with its first write. <Link to={{ view: 'data' }}>Import a file</Link> to add many at once.
      </Empty>
    );
  }
  return (
    <Empty title="Nobody matches">
      {isFiltered ? 'Loosen the filter. ' : 'Try fewer letters. '}
      {search !== '' && !readOnly && <Link to={{ view: 'subject', id: search }}>Open “{search}” to write a value</Link>}
    </Empty>
  );
}

export function SubjectsPage(): ReactNode {
  const [{ catalog }, route] = [useBook(), useRoute()];
  const where = readFilter(catalog, route.where);
  const search = useSettled(route.search?.trim() ?? '');
  const columns = columnsOf(catalog, where);
  const answer = useSubjects({ search, where, after: route.after, limit: PAGE_ROWS + 1, paths: [...columns.keys()] });
  const count = useCount(where).data;
  const note =
    count !== undefined && countOf(count, 'subject') + (where ? ` where ${filterWords(catalog, where)}` : '');

  return (
    <>
      <PageHeader title="Subjects" note={note}>
        <a className="button" href={`_page/export${toQuery({ type: catalog.name, format: 'csv', where })}`} download>
          <Download aria-hidden />{' '}
          {count === undefined || search === '' ? 'Download CSV' : `Download all ${count} as CSV`}
        </a>
      </PageHeader>
      <div className="toolbar">
        <SearchBox label="Search by id or label" />
        <FilterBar filter={where} />
      </div>
      <section className="card" aria-label="Subjects" aria-busy={answer.isPlaceholderData}>
        <Loaded answer={answer} rows={12}>
          {(rows) => (
            <>
              {rows.length === 0 ? (
                <NoSubjects search={search} isFiltered={where !== undefined} />
              ) : (
                <Table label="Subjects and their values" className="list">
                  <thead>
                    <tr>
                      <th scope="col">Subject</th>
                      {Array.from(columns.keys(), (path) => (
                        <th key={path} scope="col" className="number">
                          <Link to={{ view: 'board', path, where: route.where }} title={`Rank by ${path}`}>
                            {formatPathTitle(catalog, path)}
                          </Link>
                        </th>
                      ))}
                    </tr>
                  </thead>
                  <tbody>
                    {rows.slice(0, PAGE_ROWS).map(({ id, label, values }) => (
                      <tr key={id}>
                        <th scope="row">
                          <SubjectLink id={id} label={label} showsId />
                        </th>
                        {Array.from(columns, ([path, { field }]) => (
                          <td key={path} className="number">
                            <Amount value={values[path] ?? null} field={field} />
                          </td>
                        ))}
                      </tr>
                    ))}
                  </tbody>
                </Table>
              )}
              <Pager next={rows.length > PAGE_ROWS ? rows[PAGE_ROWS - 1]?.id : undefined} />
            </>
          )}
        </Loaded>
      </section>
    </>
  );
}
