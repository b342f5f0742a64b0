// Starting javac takes half of a case's time, so each worker keeps one running for all of its test files.
const { spawn } = require('node:child_process');
const path = require('node:path');
const { createInterface } = require('node:readline');
const { TestEnvironment } = require('jest-environment-node');

const compilers = new Map();

/** It ends with the worker, when its input does. */
function startCompiler(java) {
  const options = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', path.join(__dirname, 'Compiler.java')];
  const child = spawn(java, options, { stdio: ['pipe', 'pipe', 'inherit'] });
  const replies = createInterface(child.stdout)[Symbol.asyncIterator]();
  for (const handle of [child, child.stdin, child.stdout]) handle.unref();
  return { requests: child.stdin, replies };
}

/** Runs the javac of the JDK whose launcher is `java`. */
async function warmJavac(java, args) {
  if (!compilers.has(java)) compilers.set(java, startCompiler(java));
  const { requests, replies } = compilers.get(java);
  requests.write(`${args.join('\t')}\n`);
  const { done, value } = await replies.next();
  if (done) throw new Error('The compiler ended.');
  if (value !== '') throw new Error(String(Buffer.from(value, 'base64')));
}

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.warmJavac = warmJavac;
  }
};
