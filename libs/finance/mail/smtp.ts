import { isIPv4 } from 'node:net';
import type { SendMailOptions, Transporter } from 'nodemailer';
import { messageOf, Refusal } from '#core';

export const SMTP_URL = Symbol('SMTP_URL');

const TIMEOUTS = { connectionTimeout: 15_000, greetingTimeout: 30_000, socketTimeout: 300_000 };
const TOO_LARGE = 552;

interface Connection {
  host: string;
  port: number;
  secure: boolean;
  requireTLS: boolean;
  ignoreTLS: boolean;
  auth?: { user: string; pass: string };
}

export interface Refused {
  address: string;
  answer: string;
}

/** What became of a message that at least one address took. */
export interface Handed {
  to: string[];
  answer?: string;
  file?: string;
  refused: Refused[];
  /** The addresses to try again. */
  deferred: string[];
}

/** Nothing was sent. The message is the server's own words, if it had any. */
export class NotSent extends Error {
  constructor(
    message: string,
    readonly is: 'temporary' | 'permanent' | 'too-large',
  ) {
    super(message);
  }
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** The URL holds a password, so no refusal quotes it. It can weaken nothing, as it takes no options. */
export function connectionOf(text: string): Connection {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const user = decoded(url?.username ?? '');
  const pass = decoded(url?.password ?? '');
  if (
    !url?.hostname ||
    !/^smtps?:$/.test(url.protocol) ||
    url.search ||
    url.hash ||
    url.pathname.length > 1 ||
    user === undefined ||
    pass === undefined
  )
    throw new Refusal(
      'invalid-input',
      'SMTP_URL is not a URL such as smtp://user:password@host:587 or smtps://host:465. It takes no options, and a password is percent-encoded.',
    );
  const host = url.hostname.replace(/^\[|\]$/g, '').toLowerCase();
  const secure = url.protocol === 'smtps:';
  const isLoopback = host === 'localhost' || host === '::1' || (isIPv4(host) && host.startsWith('127.'));
  const isPlain = !secure && isLoopback && pass === '';
  return {
    host,
    port: Number(url.port) || (secure ? 465 : 587),
    secure,
    requireTLS: !secure && !isPlain,
    // A relay on this machine seldom has a certificate that could be checked.
    ignoreTLS: isPlain,
    auth: pass === '' ? undefined : { user, pass },
  };
}

interface SmtpError {
  code?: string;
  command?: string;
  response?: string;
  responseCode?: number;
  recipient?: string;
  rejectedErrors?: SmtpError[];
}

const isPermanent = ({ responseCode = 0 }: SmtpError): boolean => responseCode >= 500;
const inOneLine = (text = ''): string =>
  text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, 500);

function notSent(cause: unknown): NotSent {
  const error = cause as SmtpError;
  const { rejectedErrors: refusals = [], responseCode, command, code } = error;
  if (refusals.length > 0) {
    const words = refusals.map(({ recipient, response }) => `${recipient}: ${inOneLine(response)}`).join('; ');
    return new NotSent(words, refusals.every(isPermanent) ? 'permanent' : 'temporary');
  }
  const words = inOneLine(messageOf(cause));
  if (responseCode === TOO_LARGE && command !== 'RCPT TO') return new NotSent(words, 'too-large');
  const isUnsafe = responseCode === undefined && /certificate|wrong version number/i.test(words);
  const advice = isUnsafe || code === 'ETLS' ? ' (TLS is required, except on loopback without a password)' : '';
  return new NotSent(words + advice, isPermanent(error) || isUnsafe ? 'permanent' : 'temporary');
}

/** One connection for each message, so that a refusal of one cannot touch the next. */
async function withServer<T>(url: string, use: (transport: Transporter) => Promise<T>): Promise<T> {
  const options = { ...connectionOf(url), ...TIMEOUTS };
  const transport = (await import('nodemailer')).createTransport(options);
  try {
    return await use(transport);
  } catch (error) {
    throw notSent(error);
  } finally {
    transport.close();
  }
}

/** Connects and signs in, and sends nothing. */
export async function tryServer(url: string): Promise<void> {
  await withServer(url, (transport) => transport.verify());
}

export function handToServer(url: string, mail: SendMailOptions): Promise<Handed> {
  return withServer(url, async (transport) => {
    const sent = (await transport.sendMail(mail)) as SmtpError & { accepted: string[] };
    const { accepted, response, rejectedErrors = [] } = sent;
    return {
      to: accepted,
      answer: inOneLine(response),
      refused: rejectedErrors
        .filter(isPermanent)
        .map((each) => ({ address: each.recipient!, answer: inOneLine(each.response) })),
      deferred: rejectedErrors.filter((each) => !isPermanent(each)).map(({ recipient }) => recipient!),
    };
  });
}

/** The message as an .eml file holds it. */
export async function bytesOf(mail: SendMailOptions): Promise<Buffer> {
  const transport = (await import('nodemailer')).createTransport({
    streamTransport: true,
    buffer: true,
    newline: 'windows',
  });
  return (await transport.sendMail(mail)).message as Buffer;
}
