import { Command, Query } from '@nestjs/cqrs';
import type { Author } from '#platform/operations';

/** A command: checked input, and who sends it. */
export class Write<Input, Result> extends Command<Result> {
  constructor(
    readonly input: Input,
    readonly author: Author,
  ) {
    super();
  }
}

export class Ask<Input, Result> extends Query<Result> {
  constructor(readonly input: Input) {
    super();
  }
}
