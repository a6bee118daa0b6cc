import { ListFilter } from 'lucide-react';
import { type ChangeEvent, type ReactNode, useRef, useState } from 'react';
import type { Filter } from '@statbook/core';
import { refine } from '../data/route.js';
import { useCatalog } from '../model/book-context.js';
import { type Measure, withPeriod } from '../model/catalog.js';
import {
  type Clause,
  clausesOf,
  clauseWords,
  isThreshold,
  type Test,
  testWords,
  writeFilter,
} from '../model/clauses.js';
import { timeToSend } from '../model/times.js';
import { Chip } from './chip.js';
import { MeasurePicker } from './measure-picker.js';
import { TimeHint, TimeInput } from './time-input.js';

interface ClauseFormProps {
  readonly first: Measure;
  /** With no clause, the form was cancelled. */
  readonly onDone: (clause?: Clause) => void;
}

function ClauseForm({ first, onDone }: ClauseFormProps): ReactNode {
  const [measure, setMeasure] = useState(first);
  const [wanted, setTest] = useState<Test>('atLeast');
  const [limit, setLimit] = useState('');
  const tests: Test[] = measure.isFlag ? ['all', 'none'] : ['atLeast', 'atMost', 'all', 'none'];
  const test = tests.includes(wanted) ? wanted : 'all';
  const { field } = measure;
  const path = withPeriod(measure.path, measure.period);
  const limitProps = {
    required: true,
    'aria-label': 'Limit',
    value: limit,
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => setLimit(target.value),
  };
  const pick = (next: Measure): void => {
    if (next.field.isTime !== field.isTime) setLimit(next.field.isTime ? 'now' : '');
    setMeasure(next);
  };
  return (
    <form
      className="clause-form"
      aria-label="New filter"
      onKeyDown={({ key }) => key === 'Escape' && onDone()}
      onSubmit={(event) => {
        event.preventDefault();
        const given = field.isTime ? timeToSend(limit) : Number(limit);
        onDone({ test, path, limit: isThreshold(test) ? given : undefined });
      }}
    >
      <MeasurePicker measure={measure} onPick={pick} />
      <select aria-label="Test" value={test} onChange={({ target }) => setTest(target.value as Test)}>
        {tests.map((each) => (
          <option key={each} value={each}>
            {testWords(each, measure)}
          </option>
        ))}
      </select>
      {isThreshold(test) &&
        (field.isTime ? (
          <TimeInput {...limitProps} />
        ) : (
          <input type="number" step="any" placeholder="0" {...limitProps} />
        ))}
      <button className="button primary">Apply</button>
      <button type="button" className="button plain" onClick={() => onDone()}>
        Cancel
      </button>
      {isThreshold(test) && field.isTime && <TimeHint text={limit} />}
    </form>
  );
}

/** Edits the `where` of the address. It sits last in a toolbar, and takes whole rows of it for its form and chips. */
export function FilterBar({ filter }: { filter: Filter | undefined }): ReactNode {
  const catalog = useCatalog();
  const [isAdding, setAdding] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  const [clauses, first] = [clausesOf(filter), catalog.numbers[0]];
  if (first === undefined) return null;

  const change = (next?: readonly Clause[]): void => {
    if (next !== undefined) refine({ where: writeFilter(next) });
    setAdding(false);
    opener.current?.focus();
  };
  return (
    <>
      <button ref={opener} className="button" aria-expanded={isAdding} onClick={() => setAdding(!isAdding)}>
        <ListFilter aria-hidden /> Filter
      </button>
      {isAdding && <ClauseForm first={first} onDone={(clause) => change(clause && [...clauses, clause])} />}
      {clauses.length > 0 && (
        <ul className="chips" aria-label="Filters">
          {clauses.map((clause, index) => (
            <Chip
              key={index}
              noun="filter"
              words={clauseWords(catalog, clause)}
              prefix={clause.test === 'any' && clauses[index - 1]?.test === 'any' && 'or '}
              onRemove={() => change(clauses.toSpliced(index, 1))}
            />
          ))}
        </ul>
      )}
    </>
  );
}
