import type { Configuration } from 'openid-client';

export interface OpenIdOptions {
  issuer: string;
  clientId: string;
  clientSecret?: string;
}

/** What the browser keeps between leaving for the provider and coming back. */
type Pending = [verifier: string, state: string, nonce: string];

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
    const asksMore = claims.email === undefined && configuration.serverMetadata().userinfo_endpoint !== undefined;
    const { email, email_verified: verified } = asksMore
      ? await client.fetchUserInfo(configuration, tokens.access_token, claims.sub)
      : claims;
    return {
      issuer: claims.iss,
      subject: claims.sub,
      email: verified === true && typeof email === 'string' ? email : undefined,
    };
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
