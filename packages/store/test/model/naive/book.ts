import { Layout } from '../../../../core/test/naive/layout.js';
import { byBytes } from '../../../../core/test/naive/moments.js';
import { Subject } from './subject.js';

/** What a book holds. The calls on it are plain functions, in the files beside this one. */
export class NaiveBook {
  subjects = new Map();
  callKeys = new Map();
  /** What a watcher has yet to hear. */
  events = [];
  /** A load counts as a change of schema, even if it brings the same one. */
  loads = 0;

  constructor(schema) {
    this.useSchema(schema, {});
  }

  /** @param moved By type, the present name of each open flag or activity that has been renamed. */
  useSchema(schema, moved) {
    const layouts = Object.keys(schema.records).map((type) => [type, new Layout(schema, type, moved[type])]);
    Object.assign(this, { schema, moved, layouts: Object.fromEntries(layouts) });
  }

  subject(type, id) {
    return this.subjects.get(`${type} ${id}`) ?? new Subject(type, id, this.layouts[type]);
  }

  /** The subjects that exist, in order of id. */
  everyone(type) {
    const subjects = [...this.subjects.values()].filter((subject) => subject.exists && subject.type === type);
    return subjects.sort((a, b) => byBytes(a.id, b.id));
  }

  put(subject) {
    this.subjects.set(`${subject.type} ${subject.id}`, subject);
  }

  changeEach(change) {
    for (const subject of this.subjects.values()) this.put(change(subject));
  }

  copy() {
    const [subjects, callKeys, events] = [new Map(this.subjects), new Map(this.callKeys), [...this.events]];
    return Object.assign(new NaiveBook(this.schema), this, { subjects, callKeys, events });
  }

  allOrNothing(work) {
    const before = this.copy();
    try {
      return work();
    } catch (error) {
      Object.assign(this, before);
      throw error;
    }
  }
}
