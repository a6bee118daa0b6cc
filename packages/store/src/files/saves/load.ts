import { StatbookError } from '@statbook/core';
import type { WrittenCell } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import type { Book } from '../../api/book.js';
import { inBulk } from '../../book/operations.js';
import { type Restore, type RestoredSubject, startRestore } from '../../migrations/restore.js';
import { badCell, badFile, FaultList } from '../io/faults.js';
import { openSource } from '../io/source.js';
import type { SourceFile } from '../io/source-file.js';
import { StagingBuffer } from '../io/staging-buffer.js';
import { withTargetBook } from '../io/target-book.js';
import { TempDir } from '../io/temp-dir.js';
import { checkLoadOptions } from '../options/check-options.js';
import { optionName } from '../options/option-names.js';
import type { FileSource, LoadOptions, SaveReport } from '../options/types.js';
import { type Address, Addresses } from './addresses.js';
import { HEAD_KEYS, openSave, type OpenSave } from './read-head.js';
import { readSubject, type StagedSubject, UNSTAMPED } from './read-subject.js';
import type { SavePart } from './save-file.js';

const NOTHING_LOADED = 'Nothing was loaded.';

/** The subjects of a save, checked and waiting to be written. */
class StagedSave {
  readonly stage: StagingBuffer<StagedSubject>;
  readonly #source: SourceFile;
  readonly #save: OpenSave;
  readonly #addresses = new Map<string, Addresses>();
  readonly #keysSeen = new Set<string>();

  constructor(source: SourceFile, save: OpenSave, tempDir: TempDir) {
    this.stage = new StagingBuffer(tempDir);
    this.#source = source;
    this.#save = save;
  }

  async read({ onProgress }: LoadOptions): Promise<void> {
    const { name } = this.#source;
    const faults = new FaultList();
    for await (const parts of this.#save.parts()) {
      for (const part of parts) {
        try {
          this.#take(part);
        } catch (error) {
          if (!(error instanceof StatbookError)) throw error;
          if (error.code === 'LIMIT')
            throw new StatbookError('LIMIT', `${name}, line ${part.line}: ${error.message}`, { limit: error.limit });
          faults.add(part.line, `line ${part.line}: ${error.message}`);
        }
      }
      if (faults.isFull) throw faults.toError(name, NOTHING_LOADED, true);
      await this.stage.spillIfFull();
      onProgress?.({ stage: 'reading', count: this.stage.size, fraction: this.#source.fractionRead });
    }
    if (faults.count > 0) throw faults.toError(name, NOTHING_LOADED);
  }

  async write(restore: Restore, nowMs: number, { signal, onProgress }: LoadOptions): Promise<SaveReport> {
    const report = { subjects: 0, values: 0 };
    let namesakes: StagedSubject[] = [];
    for await (const page of this.stage.pages()) {
      signal?.throwIfAborted();
      for (const subject of page) {
        const { id, type, line } = subject;
        if (namesakes[0]?.id !== id) namesakes = [];
        const twin = namesakes.find((other) => other.type === type);
        if (twin !== undefined)
          throw badFile(
            this.#source.name,
            `${type} ${show(id)} is on line ${twin.line} and again on line ${line}. ${NOTHING_LOADED}`,
          );
        namesakes.push(subject);
      }
      const subjects = page.map((subject) => this.#toRestore(subject, nowMs * 1000));
      await restore(subjects).catch((error: unknown) => {
        const isOfFile = error instanceof StatbookError && error.code === 'OUT_OF_RANGE';
        throw isOfFile ? badFile(this.#source.name, `${error.message} ${NOTHING_LOADED}`, error) : error;
      });
      report.subjects += subjects.length;
      for (const { cells } of subjects)
        report.values += cells.filter(([cell]) => !cell.isDerived && !cell.isState).length;
      onProgress?.({ stage: 'writing', count: report.subjects, fraction: report.subjects / this.stage.size });
    }
    signal?.throwIfAborted();
    return report;
  }

  #take({ key, value, line }: SavePart): void {
    if (key === 'subjects' && value !== undefined)
      return this.stage.add(readSubject(value, line, (type) => this.#addressesOf(type)));
    if (key === 'subjects') return;
    if (!HEAD_KEYS.includes(key)) throw badCell(`A save has no ${show(key)}.`);
    if (this.#keysSeen.has(key)) throw badCell(`${show(key)} is given twice.`);
    this.#keysSeen.add(key);
  }

  #addressesOf(type: string): Addresses {
    const addresses = this.#addresses.get(type) ?? new Addresses(this.#save, type);
    this.#addresses.set(type, addresses);
    return addresses;
  }

  #toRestore({ type, id, label, numbers, reached: shared }: StagedSubject, now: number): RestoredSubject {
    const { all } = this.#addressesOf(type);
    const cells: WrittenCell[] = [];
    for (let index = 0; index < numbers.length; index += shared === undefined ? 3 : 2) {
      const { cell } = all[numbers[index] as number] as Address;
      const reached = shared ?? numbers[index + 2] ?? UNSTAMPED;
      cells.push([cell, { units: numbers[index + 1] as number, reached: reached === UNSTAMPED ? now : reached }]);
    }
    return { type, id, label: label ?? null, cells };
  }
}

/**
 * Reads what `save` wrote, all or nothing. Values are stored as they stand, and no unlock runs.
 *
 * @param book An open book, or the path or URL of one, which is made if there is none.
 * @example
 * await load('copy.db', 'game.json');
 */
export function load(book: Book | string, source: FileSource, options: LoadOptions = {}): Promise<SaveReport> {
  return TempDir.use(async (tempDir) => {
    const checked = checkLoadOptions(options);
    const { replace, dryRun = false, signal } = checked;
    return withTargetBook(book, { mayCreate: true, options: checked, tempDir }, async (target) => {
      const [file] = await openSource(source, tempDir, signal);
      if (file === undefined || (typeof source === 'string' && file.name !== source))
        throw badFile(source as string, 'it is a folder, not a save.');
      const save = await openSave(file);
      const staged = new StagedSave(file, save, tempDir);
      await staged.read(checked);
      const { model, retired, renamed } = save;
      const replaceName = optionName(checked, 'replace');
      return inBulk(await target.openToWrite(), dryRun, async (transaction) => {
        const restore = await startRestore(transaction, { model, retired, renamed, replace, replaceName });
        return staged.write(restore, transaction.nowMs, checked);
      });
    });
  });
}
