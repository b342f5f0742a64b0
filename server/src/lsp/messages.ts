import { MessageType, ShowMessageNotification } from 'vscode-languageserver/node';
import { plain } from '../report/text';
import { offer, type Session } from './session';

const TYPES = { info: MessageType.Info, warning: MessageType.Warning, error: MessageType.Error };

/** A notification, since the library's own `showInformationMessage` is a request that makes some editors prompt. */
export function tell({ connection }: Session, kind: keyof typeof TYPES, message: string): void {
  offer(connection.sendNotification(ShowMessageNotification.type, { type: TYPES[kind], message: plain(message) }));
}
