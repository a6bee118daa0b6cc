/** The oracle's `StatbookError`. */
export class Refusal extends Error {
  constructor(
    readonly code: string,
    readonly retryAt?: string,
  ) {
    super(code);
  }
}
