import { findType } from '@statbook/core/internal/model';
import type { BookEvent } from '@statbook/store';
import { describeTarget, modelOf } from '@statbook/store/internal';
import { defineCommand, optional } from '../session/command.js';
import { reportError } from '../session/errors.js';
import { openBook } from '../session/open-book.js';
import { eventView } from '../views/event.js';

export default defineCommand({
  takes: {
    type: optional('[type]', 'only this record type', { completes: 'type' }),
    id: optional('[id]', 'only this subject', { completes: 'id' }),
  },
  details: 'Runs until Ctrl-C. With --json, every event is a line of its own.',
  examples: ['statbook watch', 'statbook watch player p1 --json'],

  async run({ type, id }, session) {
    const book = await openBook(session);
    let model = await modelOf(book);
    if (type !== undefined) findType(model, type);
    const isWanted = (event: BookEvent): boolean =>
      !('id' in event) || (event.type === (type ?? event.type) && event.id === (id ?? event.id));

    const report = (error: unknown): void => void reportError(error, session.host, session.json);
    const print = async (event: BookEvent): Promise<void> => {
      if (event.kind === 'error') return report(event.error);
      if (isWanted(event)) session.print(event, (screen) => eventView(screen, event, model));
      // A new schema may declare more times, and a gap may hide one.
      if (!('id' in event)) model = await modelOf(book);
    };

    let printed = Promise.resolve();
    session.defer(() => printed);
    session.defer(book.watch((event) => void (printed = printed.then(() => print(event)).catch(report))));
    const interrupted = session.host.interrupted();
    session.remark(`Watching ${describeTarget(session.target)}. Ctrl-C stops.`);
    await interrupted;
  },
});
