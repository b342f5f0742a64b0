// An LSP client that drives the real server, and keeps all that the server sends.
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { CancellationToken, createMessageConnection } = require('vscode-languageserver/node');
const { start } = require('./product');

const uriOf = (file) => pathToFileURL(file).href;

const running = new Set();
afterAll(() => Promise.all([...running].map((client) => client.stop())));

class Client {
  /** The server's requests and notifications that `next` has not taken, as `{ method, params }`. */
  received = [];
  /** What the client answers for the `javaTrace` configuration section. */
  section = null;
  stderr = '';
  #waiting = [];
  #versions = new Map();

  constructor(root, env) {
    this.root = root;
    this.child = start(['--stdio'], { cwd: root, env });
    this.child.stderr.on('data', (text) => (this.stderr += text));
    this.child.stdin.on('error', () => undefined);
    this.exited = new Promise((resolve) => this.child.on('close', resolve));
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification((method, params) => this.#receive(method, params));
    this.connection.onUnhandledProgress((params) => this.#receive('$/progress', params));
    this.connection.onRequest((method, params) => {
      this.#receive(method, params);
      if (method === 'workspace/configuration') return params.items.map(() => this.section);
      return method === 'window/showDocument' ? { success: true } : null;
    });
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
    running.add(this);
  }

  #receive(method, params) {
    this.received.push({ method, params });
    this.#waiting = this.#waiting.filter((isServed) => !isServed());
  }

  /** Takes the first message of this method whose parameters pass `test`, waiting for it if need be. */
  next(method, test = () => true) {
    return new Promise((resolve) => {
      const isServed = () => {
        const index = this.received.findIndex((message) => message.method === method && test(message.params));
        if (index >= 0) resolve(this.received.splice(index, 1)[0].params);
        return index >= 0;
      };
      if (!isServed()) this.#waiting.push(isServed);
    });
  }

  request(method, params, token = CancellationToken.None) {
    return this.connection.sendRequest(method, params, token);
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  /** Files are absolute, or relative to the root. */
  document(file) {
    return { uri: uriOf(path.resolve(this.root, file)) };
  }

  /** Opens a buffer, or replaces the text of an open one. */
  open(file, text = fs.readFileSync(path.resolve(this.root, file), 'utf8')) {
    const { uri } = this.document(file);
    const version = (this.#versions.get(uri) ?? 0) + 1;
    this.#versions.set(uri, version);
    if (version === 1)
      this.notify('textDocument/didOpen', { textDocument: { uri, languageId: 'java', version, text } });
    else this.notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [{ text }] });
    return { uri };
  }

  close(file) {
    const textDocument = this.document(file);
    this.#versions.delete(textDocument.uri);
    this.notify('textDocument/didClose', { textDocument });
  }

  /** Resolves to the server's exit status. */
  async stop() {
    if (running.delete(this) && this.child.exitCode === null && this.child.signalCode === null) {
      await this.connection.sendRequest('shutdown');
      await this.connection.sendNotification('exit');
    }
    return this.exited;
  }
}

/** An initialised server, which stops after the test file unless it is stopped sooner. */
async function connect(root, { settings, section = null, capabilities = {}, env } = {}) {
  const client = new Client(root, env);
  client.section = section;
  const workspaceFolders = [{ uri: uriOf(root), name: 'workspace' }];
  const params = { processId: process.pid, workspaceFolders, capabilities, initializationOptions: settings };
  client.capabilities = (await client.request('initialize', params)).capabilities;
  await client.notify('initialized', {});
  return client;
}

module.exports = { connect, uriOf };
