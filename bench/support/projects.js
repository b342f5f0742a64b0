const { execFileSync } = require('node:child_process');
const { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { findJdk } = require('../../dist/jvm/jdk');

function write(file, content) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

/** JAVA_HOME if it has its sources, else the newest JDK beside it that has. */
function jdkWithSources() {
  const usual = findJdk();
  if ('problem' in usual) throw new Error(usual.problem);
  const siblings = readdirSync(dirname(usual.home)).map((name) => findJdk(join(dirname(usual.home), name)));
  const candidates = [usual, ...siblings.filter((jdk) => 'home' in jdk).sort((a, b) => b.feature - a.feature)];
  const jdk = candidates.find(({ home }) => existsSync(join(home, 'lib/src.zip')));
  if (!jdk) throw new Error('No JDK with lib/src.zip was found. Set JAVA_HOME to one.');
  return jdk;
}

/** The sources of java.base, as an Eclipse project too. */
function javaBase(root) {
  const jdk = jdkWithSources();
  mkdirSync(root);
  execFileSync(join(jdk.home, 'bin/jar'), ['xf', join(jdk.home, 'lib/src.zip'), 'java.base/'], { cwd: root });
  const nature = '<natures><nature>org.eclipse.jdt.core.javanature</nature></natures>';
  write(join(root, '.project'), `<projectDescription><name>bench</name>${nature}</projectDescription>`);
  const entries = '<classpathentry kind="src" path="java.base"/><classpathentry kind="output" path="bin"/>';
  write(join(root, '.classpath'), `<classpath>${entries}</classpath>`);
  const levels = ['compliance', 'source', 'codegen.targetPlatform'];
  const preferences = levels.map((key) => `org.eclipse.jdt.core.compiler.${key}=${jdk.feature}\n`);
  write(join(root, '.settings/org.eclipse.jdt.core.prefs'), preferences.join(''));
  const files = readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.java'));
  return { root, jdk, files: files.sort().map((name) => join(root, name)) };
}

// Keeps the writers of the largest project within what one answer lists, so that every file is searched.
const WRITER_SPACING = 300;

const LEDGER = `package shop;

public class Ledger {
    public long balance;

    public long report() {
        return balance;
    }
}
`;

function service(index, group) {
  const previous = index % 100 === 0 ? 'ledger.report()' : `new Service${index - 1}().total(ledger)`;
  return `package shop.group${group};

import java.util.ArrayList;
import java.util.List;
import shop.Ledger;

/** One of many services, each of which builds on the one before it. */
public class Service${index} {
    private final List<Long> amounts = new ArrayList<>();
    private long last;

    public void add(Ledger ledger, long amount) {
        amounts.add(amount);
        last = amount;
        ${index % WRITER_SPACING === 0 ? 'ledger.balance += amount;' : ''}
    }

    public long total(Ledger ledger) {
        long sum = ${previous};
        for (long amount : amounts) sum += amount;
        return sum + last;
    }
}
`;
}

/** `count` small classes, of which some write the field that `question` points at. */
function generated(root, count) {
  const file = join(root, 'shop/Ledger.java');
  write(file, LEDGER);
  for (let index = 0; index < count; index++) {
    const group = Math.floor(index / 100);
    write(join(root, `shop/group${group}/Service${index}.java`), service(index, group));
  }
  return { root, question: questionAt(file, 'balance;'), writers: count / WRITER_SPACING };
}

function positionAt(text, offset) {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}

function questionAt(file, marker) {
  const text = readFileSync(file, 'utf8');
  return { file, text, position: positionAt(text, text.indexOf(marker)) };
}

module.exports = { generated, javaBase, positionAt, questionAt };
