import { expect, expectTypeOf, test } from 'vitest';
import { StatbookError } from '../index.js';

class QuotaError extends StatbookError {
  readonly plan = 'free';
}

test('a subclass has only its own instances, which are errors of the base class too', () => {
  const [plain, own]: unknown[] = [new StatbookError('LIMIT', 'plain'), new QuotaError('LIMIT', 'own')];
  expect([plain instanceof QuotaError, own instanceof QuotaError, own instanceof StatbookError]).toEqual([
    false,
    true,
    true,
  ]);
  if (own instanceof QuotaError) expectTypeOf(own).toEqualTypeOf<QuotaError>();
});
