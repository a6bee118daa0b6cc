// Files and the server take streams and requests, so these need @types/node too.
import type { Book } from 'statbook';
import { save } from 'statbook/files';
import { createHandler } from 'statbook/server';

export async function serve(book: Book): Promise<Response> {
  await save(book, process.stdout);
  // @ts-expect-error Neither a path nor a stream.
  await save(book, 7);
  return createHandler(book, { token: 'a-token' })(new Request('http://localhost/'));
}
