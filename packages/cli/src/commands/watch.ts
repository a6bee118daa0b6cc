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
    const model = await modelOf(book);
    if (type !== undefined) findType(model, type);
    const isWanted = (event: BookEvent): boolean =>
      !('id' in event) || (event.type === (type ?? event.type) && event.id === (id ?? event.id));

    session.defer(
      book.watch((event) => {
        if (event.kind === 'error') reportError(event.error, session.host, session.json);
        else if (isWanted(event)) session.print(event, (screen) => eventView(screen, event, model.calendar.timeZone));
      }),
    );
    const interrupted = session.host.interrupted();
    session.remark(`Watching ${describeTarget(session.target)}. Ctrl-C stops.`);
    await interrupted;
  },
});
