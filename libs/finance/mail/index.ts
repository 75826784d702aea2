import type { Contribution } from '#platform/event-store';
import { FollowMessagesHandler, WriteMessageHandler } from './follow-messages.js';
import { ListMessagesHandler, messageQueries } from './list-messages.js';
import { Mailer } from './mailer.js';
import { MESSAGE_EVENTS, messageRecords } from './message-events.js';
import { SendDocumentsHandler, sendOperations } from './send-documents.js';
import { letterOperations, SendLettersHandler } from './send-letters.js';
import { messageWithdrawalOperations, WithdrawMessageHandler } from './withdraw-message.js';

export { connectionOf, SMTP_URL } from './smtp.js';

export const mail: Contribution = {
  events: MESSAGE_EVENTS,
  projections: [messageRecords],
  providers: [
    Mailer,
    SendDocumentsHandler,
    SendLettersHandler,
    ListMessagesHandler,
    FollowMessagesHandler,
    WriteMessageHandler,
    WithdrawMessageHandler,
  ],
  operations: [...sendOperations, ...letterOperations, ...messageQueries, ...messageWithdrawalOperations],
};
