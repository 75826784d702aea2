import type { Contribution } from '#event-store';
import { ListEventsHandler } from './list-events.js';

export { eventFilter, eventSchema, type EventView, ListEvents } from './list-events.js';

export const audit: Contribution = { providers: [ListEventsHandler] };
