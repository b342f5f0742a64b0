import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  DidChangeWorkspaceFoldersNotification,
  type InitializeParams,
} from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { SECTION } from '../protocol/settings';
import { isJavaFile, offer, type Session } from './session';

const WATCHED = ['**/*.java', '**/pom.xml', '**/*.gradle', '**/*.gradle.kts', '**/*.jar'];

const filesOf = (uris: readonly string[]): string[] =>
  uris.filter((uri) => uri.startsWith('file:')).map((uri) => URI.parse(uri).fsPath);

export function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  if (workspaceFolders?.length) return filesOf(workspaceFolders.map(({ uri }) => uri));
  return rootUri ? filesOf([rootUri]) : rootPath ? [rootPath] : [];
}

export function setFolders(session: Session, folders: string[]): void {
  session.folders = folders;
  session.engine.change('folders', 'setFolders', folders);
}

/** Keeps the engine's buffers and files the same as the editor's. `onChange` gets the URI of an edited buffer. */
export function serveSync(session: Session, onChange: (edited?: string) => void): void {
  const { connection, documents, engine } = session;
  const opening = new Set<string>();
  documents.onDidOpen(({ document }) => opening.add(document.uri));
  documents.onDidChangeContent(({ document }) => {
    const { uri } = document;
    const isOpening = opening.delete(uri);
    if (!isJavaFile(uri)) return;
    engine.change(uri, 'open', { uri, content: document.getText() });
    if (!isOpening) onChange(uri);
  });
  documents.onDidClose(({ document: { uri } }) => {
    if (!isJavaFile(uri)) return;
    engine.change(uri, 'close', uri);
    onChange();
  });
  documents.listen(connection);
  connection.onDidChangeWatchedFiles(({ changes }) => {
    offer(engine.call('changedOnDisk', filesOf(changes.map(({ uri }) => uri))));
    onChange();
  });
}

/** Once the client is initialised. */
export function subscribe(session: Session): void {
  const { connection, client } = session;
  connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
    const [added, removed] = [event.added, event.removed].map((folders) => filesOf(folders.map(({ uri }) => uri)));
    setFolders(session, [...new Set([...session.folders.filter((folder) => !removed.includes(folder)), ...added])]);
  });
  if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
    const watchers = WATCHED.map((globPattern) => ({ globPattern }));
    offer(connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }));
  }
  if (client.workspace?.didChangeConfiguration?.dynamicRegistration)
    offer(connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION }));
}
