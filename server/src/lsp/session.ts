import type { ClientCapabilities, Connection, TextDocuments } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Settings } from '../protocol/settings';
import type { EngineHost } from './engineHost';
import type { Moment } from './moment';

/** What the server's features share. */
export interface Session {
  readonly connection: Connection;
  readonly engine: EngineHost;
  readonly documents: TextDocuments<TextDocument>;
  readonly moment: Moment;
  client: ClientCapabilities;
  folders: string[];
  settings: Settings;
}

/** Whether the client implements the client-side commands. */
export function hasPlugin({ client }: Session): boolean {
  const experimental = client.experimental as { javaTrace?: { commands?: unknown } } | undefined;
  return experimental?.javaTrace?.commands === true;
}

export const isJavaFile = (uri: string): boolean => /^file:(\/\/[^/]*)?\/(?!\/).*\.java$/is.test(uri);

/** For a request to the client that nothing waits for, and that the client may refuse. */
export const offer = (request: Promise<unknown> | undefined): void => void request?.catch(() => undefined);
