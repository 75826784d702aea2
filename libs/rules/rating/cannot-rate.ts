/** The inputs are not enough to rate the contract. The message says what it needs. */
export class CannotRate extends Error {}

/** The terms do not say how to rate this case, so the contract waits for an endorsement. */
export class NeedsEndorsement extends CannotRate {}

/** Says which other adjustment a fault lies in. */
export function within<Result>(what: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof CannotRate) error.message = `It reads ${what}. ${error.message}`;
    throw error;
  }
}
