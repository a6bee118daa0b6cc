import type { Filter, Result, StatRecord, Update, Value } from '@statbook/core';
import type { PathValue, RecordValue } from '@statbook/core/internal/model';
import { planStep } from '@statbook/core/internal/update';
import { checkId } from '@statbook/core/internal/validation';
import type * as Api from '../api/queries.js';
import type { CommitOptions, MergeOptions, Records } from '../api/records.js';
import { typeIn, type TypeInBook } from '../catalog/catalog.js';
import type { CachedScope } from '../read/cache/cached-scope.js';
import { count, find, list } from '../read/queries/find.js';
import { get, has } from '../read/queries/get.js';
import { history } from '../read/queries/history.js';
import { around, rank, top } from '../read/queries/rankings.js';
import { series } from '../read/queries/series.js';
import { summary } from '../read/queries/summary.js';
import { updateAll } from '../write/bulk/update-all.js';
import type { PreparedWrite } from '../write/queue/jobs.js';
import { resultOf } from '../write/transaction/batch.js';
import { errorForSubject, requestOf } from '../write/transaction/request.js';
import { checkout, commit } from '../write/updates/checkout.js';
import { prepareMerge, readMergeOptions } from '../write/updates/merge.js';
import { SingleUpdate, valueWritten } from '../write/updates/single-update.js';
import type { BookParts } from './parts.js';

export class OpenRecords implements Records {
  readonly #parts: BookParts;
  readonly #type: string;

  constructor(parts: BookParts, type: string) {
    this.#parts = parts;
    this.#type = type;
  }

  get(id: string): Promise<RecordValue>;
  get(id: string, path: string): Promise<PathValue>;
  get(id: string, path?: string): Promise<RecordValue | PathValue> {
    return this.#query((scope) => get(scope, id, path));
  }

  has(id: string): Promise<boolean> {
    return this.#query((scope) => has(scope, id));
  }

  add(id: string, path: string, amount: number): Promise<number> {
    return this.#writeOne('add', id, path, amount) as Promise<number>;
  }

  submit(id: string, path: string, value: number): Promise<number> {
    return this.#writeOne('submit', id, path, value) as Promise<number>;
  }

  set(id: string, path: string, value: Value): Promise<Value> {
    return this.#writeOne('set', id, path, value) as Promise<Value>;
  }

  update(id: string, update: Update): Promise<Result> {
    return this.#write(id, (type) => new SingleUpdate(requestOf(type, id, update), this.#parts.caller, resultOf));
  }

  reset(id: string, ...paths: string[]): Promise<Result> {
    return this.update(id, { reset: paths });
  }

  delete(id: string): Promise<Result> {
    return this.#write(id, (type) => ({
      subjects: [{ type: type.stored.id, subject: id }],
      weight: 1,
      run: (batch) => batch.erase(type, id),
    }));
  }

  async merge(options: MergeOptions, more?: unknown): Promise<Result> {
    const ids = readMergeOptions(options, more);
    return this.#write(ids.into, (type) => prepareMerge(type, ids, this.#parts.caller));
  }

  checkout(id: string): Promise<StatRecord> {
    return this.#query((scope) => checkout(scope, id, this.#parts.writer, this.#parts.nowMs));
  }

  commit(record: StatRecord, options: CommitOptions = {}): Promise<Result> {
    const { writer, catalogs, caller } = this.#parts;
    return commit(writer, catalogs.current, caller, this.#type, record, options);
  }

  updateAll(update: Update, options: Api.WhereOptions = {}): Promise<{ changed: number }> {
    return updateAll(this.#parts.writer, this.#parts.caller, this.#type, update, options);
  }

  top<Row>(path: string, options: Api.TopOptions<unknown, string> = {}): Promise<Row[]> {
    // Here and below, only the types of `Records` can tell which values a row has.
    return this.#query((scope) => top(scope, path, options)) as Promise<Row[]>;
  }

  rank(id: string, path: string, options: Api.RankOptions = {}): Promise<Api.Standing | null> {
    return this.#query((scope) => rank(scope, id, path, options));
  }

  around<Row>(id: string, path: string, options: Api.AroundOptions<unknown, string> = {}): Promise<Row[]> {
    return this.#query((scope) => around(scope, id, path, options)) as Promise<Row[]>;
  }

  find(filter: Filter = {}, options: Api.FindOptions = {}): Promise<string[]> {
    return this.#query((scope) => find(scope, filter, options));
  }

  list<Row>(options: Api.ListOptions<unknown, string> = {}): Promise<Row[]> {
    return this.#query((scope) => list(scope, options)) as Promise<Row[]>;
  }

  count(filter: Filter = {}): Promise<number> {
    return this.#query((scope) => count(scope, filter));
  }

  summary(path: string, options: Api.WhereOptions = {}): Promise<Api.NumberSummary | Api.FlagSummary> {
    // Only a typed path is known to be a time. See `SummaryOf`.
    return this.#query((scope) => summary(scope, path, options)) as Promise<Api.NumberSummary | Api.FlagSummary>;
  }

  series(path: string, options: Api.SeriesOptions): Promise<Api.SeriesPoint[]> {
    return this.#query((scope) => series(scope, path, options));
  }

  history(id: string, options: Api.HistoryOptions = {}): Promise<Api.HistoryEntry[]> {
    return this.#query((scope) => history(scope, id, options));
  }

  #query<T>(run: (scope: CachedScope) => Promise<T>): Promise<T> {
    return this.#parts.reader.query(this.#type, run);
  }

  #writeOne(verb: 'add' | 'submit' | 'set', id: string, path: string, value: Value): Promise<PathValue> {
    return this.#write(id, (type) => {
      const plan = { steps: [planStep(type.view, verb, path, value)] };
      return new SingleUpdate({ type, id, plan }, this.#parts.caller, valueWritten);
    });
  }

  #write<T>(id: string, prepare: (type: TypeInBook) => PreparedWrite<T>): Promise<T> {
    return this.#parts.writer.enqueue((catalog) => {
      checkId(id);
      try {
        return prepare(typeIn(catalog, this.#type));
      } catch (error) {
        throw errorForSubject(error, id);
      }
    }, this.#parts.caller.isDryRun);
  }
}
