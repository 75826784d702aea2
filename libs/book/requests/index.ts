import type { Contribution } from '#platform/event-store';
import { DecideRequestHandler, decisionOperations } from './decide-request.js';
import { ListRequestsHandler, requestQueries } from './list-requests.js';
import { RequestApproved, RequestMade, RequestRejected } from './request-events.js';
import { SecondPerson } from './second-person.js';

export { type Move, readRequests } from './request-events.js';
export {
  type Answer,
  type Guarded,
  type Performed,
  printWaiting,
  requestNumber,
  SecondPerson,
} from './second-person.js';

export const requests: Contribution = {
  events: [RequestMade, RequestApproved, RequestRejected],
  providers: [SecondPerson, DecideRequestHandler, ListRequestsHandler],
  operations: [...decisionOperations, ...requestQueries],
};
