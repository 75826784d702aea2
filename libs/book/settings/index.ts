import type { Contribution } from '#platform/event-store';
import { ChangeSettingsHandler, settingsOperations, ShowSettingsHandler } from './change-settings.js';
import { DescribePartyHandler, ListPartiesHandler, PartyDescribed, partyOperations } from './parties.js';
import { SettingsChanged } from './settings.js';

export { ChangeSettings, ShowSettings } from './change-settings.js';
export { DescribeParty, ListParties, type Party, readParty } from './parties.js';
export { foldSettings, needsApproval, readSettings, type Settings, SETTINGS_STREAM } from './settings.js';

export const settings: Contribution = {
  events: [SettingsChanged, PartyDescribed],
  providers: [ChangeSettingsHandler, ShowSettingsHandler, DescribePartyHandler, ListPartiesHandler],
  operations: [...settingsOperations, ...partyOperations],
};
