import type { Contribution } from '#platform/event-store';
import { Deliveries } from './deliveries.js';
import {
  AddEndpointHandler,
  endpointOperations,
  ListEndpointsHandler,
  RemoveEndpointHandler,
  WebhookAdded,
  WebhookRemoved,
} from './endpoints.js';

export { Deliveries } from './deliveries.js';
export { AddEndpoint, Endpoint, type EndpointView, ListEndpoints, RemoveEndpoint } from './endpoints.js';

export const delivery: Contribution = {
  events: [WebhookAdded, WebhookRemoved],
  secrets: ['webhook_endpoints'],
  providers: [Deliveries, AddEndpointHandler, RemoveEndpointHandler, ListEndpointsHandler],
  operations: endpointOperations,
};
