/** The page and the files of the window, with the headers that both hosts send. */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';

const TYPES = new Map([
  ['index.js', 'text/javascript'],
  ['index.css', 'text/css'],
  ['icon.svg', 'image/svg+xml'],
]);

export interface Asset {
  readonly body: string;
  readonly headers: Readonly<Record<string, string>>;
}

/** The editor writes its own style sheets, which the nonce lets through. */
const page = (nonce: string): string => `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <meta name="style-nonce" content="${nonce}" />
    <title>Bantam</title>
    <link rel="icon" href="icon.svg" />
    <link rel="stylesheet" href="index.css" />
    <script defer src="index.js"></script>
  </head>
  <body></body>
</html>
`;

/** `name` is empty for the page. `socket` is the one address to which the page may connect. */
export function findAsset(distribution: string, name: string, socket: string | null): Asset | null {
  const type = name === '' ? 'text/html' : TYPES.get(name);
  if (!type) return null;
  const nonce = randomBytes(16).toString('base64');
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    `connect-src ${socket ?? "'none'"}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  return {
    body: name === '' ? page(nonce) : fs.readFileSync(path.join(distribution, 'renderer', name), 'utf-8'),
    headers: {
      'Content-Type': `${type}; charset=utf-8`,
      'Content-Security-Policy': policy.join('; '),
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-store',
    },
  };
}
