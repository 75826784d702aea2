import type { Contribution } from '#platform/event-store';
import { ChangeSettingsHandler, ShowSettingsHandler } from './change-settings.js';
import { DescribePartyHandler, ListPartiesHandler, PartyDescribed } from './parties.js';
import { SettingsChanged } from './settings.js';

export { ChangeSettings, settingsInput, ShowSettings } from './change-settings.js';
export { DescribeParty, ListParties, type Party, partySchema, readParty } from './parties.js';
export {
  foldSettings,
  needsApproval,
  readSettings,
  type Settings,
  SETTINGS_STREAM,
  settingsSchema,
} from './settings.js';

export const settings: Contribution = {
  events: [SettingsChanged, PartyDescribed],
  providers: [ChangeSettingsHandler, ShowSettingsHandler, DescribePartyHandler, ListPartiesHandler],
};
