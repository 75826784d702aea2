import type { Contribution } from '#event-store';
import { IdentifyTokenHandler, IssueTokenHandler, ListTokensHandler, RevokeTokenHandler } from './manage-tokens.js';
import { TokenIssued, TokenRevoked } from './token.js';

export { IdentifyToken, IssueToken, ListTokens, RevokeToken, tokenInput } from './manage-tokens.js';
export { actorSchema, type Role, ROLES, Token, type TokenView } from './token.js';

export const access: Contribution = {
  events: [TokenIssued, TokenRevoked],
  providers: [IssueTokenHandler, RevokeTokenHandler, ListTokensHandler, IdentifyTokenHandler],
};
