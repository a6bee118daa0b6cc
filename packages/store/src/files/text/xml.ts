import { SaxesParser } from 'saxes';
import { LIMITS } from '@statbook/core/internal/validation';
import { badFile, pastLimit } from '../io/faults.js';
import { isOversized } from './size.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements come by their names without a prefix. */
export interface XmlListener {
  open?(name: string, attributes: Attributes, line: number): void;
  /** `text` is what stood after the element's last child, which for a leaf is all of it. */
  close?(name: string, text: string): void;
}

// A node at the limit takes several times that in the file if it is all escapes.
const MAX_UNPARSED = 8 * LIMITS.textBytes;

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/**
 * Parses XML, and after each piece of text hands out what the listener has put in `gathered`.
 * A DTD is refused, so no entity is ever expanded or fetched.
 */
export async function* readXml<T>(
  name: string,
  texts: AsyncIterable<string>,
  listener: XmlListener,
  gathered: T[],
): AsyncGenerator<T[]> {
  const parser = new SaxesParser();
  let [depth, unparsed, held] = [0, 0, ''];
  const tooLong = (): Error =>
    pastLimit(`${name}, line ${parser.line}`, LIMITS.textBytes, 'bytes in one cell or XML node');
  const sized = (text: string): string => {
    unparsed = 0;
    if (isOversized(text)) throw tooLong();
    return text;
  };
  parser.on('error', (error) => {
    const reason = error.message.replace(/^\d+:\d+: /, '').replace(/\.?$/, '.');
    throw badFile(name, `it is not well-formed XML at line ${parser.line}: ${reason}`, error);
  });
  parser.on('doctype', () => {
    throw badFile(name, 'it has a DOCTYPE, which is never read. Remove it.');
  });
  parser.on('opentag', (tag) => {
    if (++depth > LIMITS.nesting) throw pastLimit(`${name}, line ${parser.line}`, LIMITS.nesting, 'levels of nesting');
    for (const key in tag.attributes) sized(tag.attributes[key] ?? '');
    held = sized('');
    listener.open?.(withoutPrefix(tag.name), tag.attributes, parser.line);
  });
  parser.on('closetag', (tag) => {
    depth--;
    listener.close?.(withoutPrefix(tag.name), held);
    held = '';
  });
  parser.on('text', (text) => (held = sized(held + text)));
  parser.on('cdata', (text) => (held = sized(held + text)));

  for await (const text of texts) {
    if ((unparsed += text.length) > MAX_UNPARSED) throw tooLong();
    parser.write(text);
    yield gathered.splice(0);
  }
  parser.close();
  yield gathered.splice(0);
}

/** Parses the whole of it. */
export async function parseXml(name: string, texts: AsyncIterable<string>, listener: XmlListener): Promise<void> {
  const pauses = readXml(name, texts, listener, []);
  while (!(await pauses.next()).done);
}
