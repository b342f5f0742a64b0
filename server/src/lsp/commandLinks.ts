import type { Command } from 'vscode-languageserver/node';
import { CLIENT_COMMANDS, SERVER_COMMANDS } from '../protocol/commands';
import type { RecordParams } from '../protocol/session';
import type { ViewRequest } from '../protocol/view';
import { plain } from '../report/text';
import { hasPlugin, type Session } from './session';

export const commandOf = (title: string, command: string, argument: unknown): Command => ({
  title: plain(title),
  command,
  arguments: [argument],
});

const commandsOf = (session: Session): typeof CLIENT_COMMANDS | typeof SERVER_COMMANDS =>
  hasPlugin(session) ? CLIENT_COMMANDS : SERVER_COMMANDS;

export const showCommand = (session: Session, title: string, request: ViewRequest): Command =>
  commandOf(title, commandsOf(session).show, request);

export const recordCommand = (session: Session, title: string, params: RecordParams): Command =>
  commandOf(title, commandsOf(session).record, params);
