import type { Readable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { StatbookError } from '@statbook/core';
import { LIMITS, messageOf } from '@statbook/core/internal/validation';
import { badFile, pastLimit } from '../../io/faults.js';
import type { SourceFile } from '../../io/source-file.js';

const MAX_PARTS = 100_000;

function damaged(source: SourceFile, error: unknown): unknown {
  if (error instanceof StatbookError || source.signal?.aborted === true) return error;
  return badFile(source.name, `it is not a sound xlsx file: ${messageOf(error).replace(/\.?$/, '.')}`, error);
}

function openZip({ path }: SourceFile): Promise<ZipFile> {
  return promisify<string, Options, ZipFile>(yauzl.open)(path, { lazyEntries: true, autoClose: false });
}

function listEntries(zip: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    // yauzl's own "end" waits for a timer, which a user's tests may have faked.
    const readNext = (): void => (entries.length < zip.entryCount ? zip.readEntry() : resolve(entries));
    zip.once('error', reject).on('entry', (entry: Entry) => {
      entries.push(entry);
      readNext();
    });
    readNext();
  });
}

/** The parts of a workbook, each unzipped as it is read. */
export class Archive {
  readonly source: SourceFile;
  readonly #entries: ReadonlyMap<string, Entry>;

  private constructor(source: SourceFile, entries: readonly Entry[]) {
    this.source = source;
    this.#entries = new Map(entries.map((entry) => [entry.fileName.toLowerCase(), entry]));
  }

  static async open(source: SourceFile): Promise<Archive> {
    let zip: ZipFile | undefined;
    try {
      zip = await openZip(source);
      if (zip.entryCount > MAX_PARTS) throw pastLimit(source.name, MAX_PARTS, 'parts in an xlsx file');
      const entries = await listEntries(zip);
      // These sizes are only claims, but yauzl stops a part at the byte where it passes its own.
      if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > LIMITS.unzippedBytes)
        throw pastLimit(
          source.name,
          LIMITS.unzippedBytes,
          'bytes in an unzipped xlsx file',
          'Save it as CSV, which has no limit.',
        );
      return new Archive(source, entries);
    } catch (error) {
      throw damaged(source, error);
    } finally {
      zip?.close();
    }
  }

  has(part: string): boolean {
    return this.#entries.has(part.toLowerCase());
  }

  async *read(part: string): AsyncGenerator<string> {
    const { source } = this;
    const entry = this.#entries.get(part.toLowerCase());
    let zip: ZipFile | undefined;
    try {
      if (entry === undefined) throw new Error(`its part ${part} is missing`);
      zip = await openZip(source);
      const stream = await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry);
      const decoder = new StringDecoder('utf8');
      let [bytesRead, checksum] = [0, 0];
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        source.signal?.throwIfAborted();
        source.fractionRead = (bytesRead += chunk.length) / entry.uncompressedSize;
        checksum = crc32(chunk, checksum);
        yield decoder.write(chunk);
      }
      if (checksum !== entry.crc32) throw new Error(`its part ${part} is damaged`);
    } catch (error) {
      throw damaged(source, error);
    } finally {
      zip?.close();
    }
  }
}
