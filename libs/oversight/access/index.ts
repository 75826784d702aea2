import type { Contribution } from '#platform/event-store';
import {
  IdentifyTokenHandler,
  IssueTokenHandler,
  ListTokensHandler,
  RevokeTokenHandler,
  tokenOperations,
} from './manage-tokens.js';
import { AddUserHandler, ChangeUserHandler, ListUsersHandler, userOperations } from './manage-users.js';
import { Sessions } from './sessions.js';
import { TokenIssued, TokenRevoked } from './token.js';
import { USER_EVENTS } from './user.js';
import { linkOperations, LinkUserHandler } from './link-user.js';

export { type Role, ROLES } from '#platform/operations';
export { IdentifyToken, IssueToken, ListTokens, RevokeToken } from './manage-tokens.js';
export { AddUser, ChangeUser, type Invited, ListUsers } from './manage-users.js';
export { passwordChange, type Principal, Sessions, signInInput, welcomeInput } from './sessions.js';
export { Token, type TokenView } from './token.js';
export { SESSION_HOURS, type User, userSchema } from './user.js';

export const access: Contribution = {
  events: [TokenIssued, TokenRevoked, ...USER_EVENTS],
  secrets: ['users', 'tokens'],
  providers: [
    LinkUserHandler,
    IssueTokenHandler,
    RevokeTokenHandler,
    ListTokensHandler,
    IdentifyTokenHandler,
    AddUserHandler,
    ChangeUserHandler,
    ListUsersHandler,
    Sessions,
  ],
  operations: [...userOperations, ...linkOperations, ...tokenOperations],
};
