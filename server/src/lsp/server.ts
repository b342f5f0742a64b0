import {
  CodeActionKind,
  CodeLensRefreshRequest,
  createConnection,
  StreamMessageReader,
  StreamMessageWriter,
  TextDocuments,
  TextDocumentSyncKind,
  type ServerCapabilities,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { VERSION } from '../base/version';
import { SERVER_COMMANDS } from '../protocol/commands';
import { REQUESTS } from '../protocol/requests';
import { ACTION_KIND, serveActions } from './actions';
import { glance } from './ask';
import { serveCommands } from './commands';
import type { EngineHost } from './engineHost';
import { serveLenses } from './lenses';
import { Moment } from './moment';
import { RecordingWatch } from './recordingWatch';
import { handlersOf, serveRequests } from './requests';
import { Results } from './results';
import { hasPlugin, offer, type Session } from './session';
import { SettingsSync } from './settings';
import { foldersOf, serveSync, setFolders, subscribe } from './sync';
import { serveValues } from './values';

// An edit can change the counts in other files. They are redone once typing has paused.
const LENS_REFRESH_DELAY_MS = 2000;
const LAST_MESSAGES_MS = 200;

const capabilitiesOf = (session: Session): ServerCapabilities => ({
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  codeLensProvider: { resolveProvider: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, ACTION_KIND] },
  hoverProvider: true,
  inlayHintProvider: true,
  executeCommandProvider: hasPlugin(session) ? undefined : { commands: Object.values(SERVER_COMMANDS) },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  experimental: { javaTrace: { requests: Object.keys(REQUESTS) } },
});

function lensRefresher(session: Session): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    clearTimeout(timer);
    if (session.client.workspace?.codeLens?.refreshSupport)
      timer = setTimeout(
        () => offer(session.connection.sendRequest(CodeLensRefreshRequest.type)),
        LENS_REFRESH_DELAY_MS,
      );
  };
}

/** However the client goes, a program that is being recorded is stopped, and the exit handlers delete the reports. */
function leaveWithClient(engine: EngineHost): void {
  const leave = (): void => void engine.stop().then(() => process.exit(1));
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.once(signal, leave);
  process.stdout.on('error', leave);
  // The last messages, `exit` among them, may still be queued when the input ends.
  process.stdin.once('end', () => setTimeout(leave, LAST_MESSAGES_MS));
}

export function serve(engine: EngineHost): void {
  const connection = createConnection(new StreamMessageReader(process.stdin), new StreamMessageWriter(process.stdout));
  const documents = new TextDocuments(TextDocument);
  const session: Session = {
    connection,
    engine,
    documents,
    moment: new Moment(),
    client: {},
    folders: [],
    settings: {},
  };
  const watch = new RecordingWatch(session);
  const results = new Results(session);
  const handlers = handlersOf(session, watch);
  const refreshLenses = lensRefresher(session);
  const settings = new SettingsSync(session, (before) => {
    if (before.trace !== session.settings.trace) watch.setChoice(undefined);
    refreshLenses();
  });

  connection.onInitialize((params) => {
    session.client = params.capabilities ?? {};
    setFolders(session, foldersOf(params));
    settings.initialize(params.initializationOptions);
    return { capabilities: capabilitiesOf(session), serverInfo: { name: 'java-trace', version: VERSION } };
  });
  connection.onInitialized(() => {
    subscribe(session);
    settings.update();
    offer(glance(session, 'prepare', undefined));
    watch.start();
  });
  connection.onDidChangeConfiguration((params) => settings.update(params?.settings));
  connection.onShutdown(() => engine.stop());
  leaveWithClient(engine);

  serveSync(session, (edited) => {
    if (edited) session.moment.edited(edited);
    if (edited) results.edited(edited);
    watch.edited();
    refreshLenses();
  });
  serveRequests(session, handlers);
  serveLenses(session);
  serveValues(session, watch);
  serveActions(session, watch, results);
  serveCommands(session, handlers, results);
  connection.listen();
}
