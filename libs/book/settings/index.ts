import type { Contribution } from '#platform/event-store';
import { MergeWithdrawn, PayerMerged } from './accounts.js';
import { ChangeSettingsHandler, settingsOperations, ShowSettingsHandler } from './change-settings.js';
import { DescribePartyHandler, ListPartiesHandler, PartyDescribed, partyQueries, ShowPayerHandler } from './parties.js';
import { SettingsChanged } from './settings.js';

export { accountIn, Accounts, ACCOUNTS_STREAM, MergeWithdrawn, PayerMerged } from './accounts.js';
export { ChangeSettings, ShowSettings } from './change-settings.js';
export {
  DescribeParty,
  DETAILS,
  listedPartySchema,
  PARTY_STREAMS,
  ListParties,
  type Party,
  partySchema,
  readParty,
  recordDetails,
} from './parties.js';
export { refuseSlips } from './refuse-slips.js';
export { exceeds, foldSettings, readSettings, type Settings, SETTINGS_STREAM } from './settings.js';

export const settings: Contribution = {
  events: [SettingsChanged, PartyDescribed, PayerMerged, MergeWithdrawn],
  providers: [ChangeSettingsHandler, ShowSettingsHandler, DescribePartyHandler, ListPartiesHandler, ShowPayerHandler],
  operations: [...settingsOperations, ...partyQueries],
};
