import type { Configuration } from 'openid-client';

export interface OpenIdOptions {
  issuer: string;
  clientId: string;
  clientSecret?: string;
}

/** What the browser keeps between leaving for the provider and coming back. */
type Pending = [verifier: string, state: string, nonce: string];

/** An address counts only beside its own proof. Entra's `xms_edov` says that the tenant owns the address's domain. */
function verifiedAddressIn({
  email,
  email_verified: verified,
  xms_edov: ownsDomain,
}: Record<string, unknown>): string | undefined {
  const isProven = verified === undefined ? ownsDomain === true || ownsDomain === '1' : verified === true;
  return isProven && typeof email === 'string' ? email : undefined;
}

/** The authorisation code flow, with PKCE. */
export class OpenId {
  private configuration?: Configuration;
  /** Where browsers reach this server. It is known once the server listens. */
  origin = '';

  constructor(readonly options: OpenIdOptions | undefined) {}

  async begin(): Promise<{ url: string; pending: string }> {
    const client = await import('openid-client');
    const pending: Pending = [client.randomPKCECodeVerifier(), client.randomState(), client.randomNonce()];
    const url = client.buildAuthorizationUrl(await this.discover(), {
      redirect_uri: `${this.origin}/auth/openid/callback`,
      scope: 'openid email',
      code_challenge: await client.calculatePKCECodeChallenge(pending[0]),
      code_challenge_method: 'S256',
      state: pending[1],
      nonce: pending[2],
    });
    return { url: url.href, pending: pending.join('.') };
  }

  /** The address is given only if the provider has verified it. */
  async finish(path: string, pending: string): Promise<{ issuer: string; subject: string; email?: string }> {
    const client = await import('openid-client');
    const configuration = await this.discover();
    const [pkceCodeVerifier, expectedState, expectedNonce] = pending.split('.');
    if (!expectedState || !expectedNonce)
      throw new Error('The sign-in was not begun in this browser, or took too long.');
    const tokens = await client.authorizationCodeGrant(configuration, new URL(this.origin + path), {
      pkceCodeVerifier,
      expectedState,
      expectedNonce,
      idTokenExpected: true,
    });
    const claims = tokens.claims()!;
    // Okta says only at userinfo whether an address is verified. Entra says it in the token, and never there.
    const asksMore = !verifiedAddressIn(claims) && configuration.serverMetadata().userinfo_endpoint !== undefined;
    const more = asksMore
      ? await client.fetchUserInfo(configuration, tokens.access_token, claims.sub).catch(() => ({}))
      : {};
    return { issuer: claims.iss, subject: claims.sub, email: verifiedAddressIn(claims) ?? verifiedAddressIn(more) };
  }

  private async discover(): Promise<Configuration> {
    const client = await import('openid-client');
    const { issuer, clientId, clientSecret } = this.options!;
    // The configuration allows plain http only on loopback.
    const execute = [
      client.enableNonRepudiationChecks,
      ...(issuer.startsWith('http:') ? [client.allowInsecureRequests] : []),
    ];
    return (this.configuration ??= await client.discovery(new URL(issuer), clientId, clientSecret, undefined, {
      execute,
      timeout: 15,
    }));
  }
}
