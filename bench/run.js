// Usage: npm run bench [-- NAME...], where a NAME is a file of bench/rows without its extension.
const { mkdtempSync, readdirSync, rmSync } = require('node:fs');
const { cpus, tmpdir, totalmem, type } = require('node:os');
const { basename, join } = require('node:path');

const COLUMNS = ['Work', 'java-trace', 'Beside', 'Ratio', 'Target', 'Met'];

const line = (cells) => `| ${cells.join(' | ')} |`;

/**
 * Each file of rows/ exports `async ({ scratch, log }) => Row[]`, where `scratch` is an empty folder of its own.
 * A row is `{ work, ours, beside, ratio, target, met }`: five texts and a boolean.
 */
async function measure(name) {
  const scratch = mkdtempSync(join(tmpdir(), `java-trace-bench-${name}-`));
  const log = (message) => console.error(`[${Math.round(process.uptime())} s] ${name}: ${message}`);
  try {
    return await require(`./rows/${name}`)({ scratch, log });
  } catch (error) {
    log(`failed: ${error.stack}`);
    process.exitCode = 1;
    return [];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function main() {
  const known = readdirSync(join(__dirname, 'rows')).map((file) => basename(file, '.js'));
  const asked = process.argv.slice(2);
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown) {
    console.error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);
    process.exit(2);
  }
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(
    `${cpus().length} cores (${cpus()[0].model.trim()}), ${memory}, ${type()}, Node ${process.versions.node}\n`,
  );
  console.log(line(COLUMNS));
  console.log(line(COLUMNS.map(() => '---')));
  for (const name of asked.length > 0 ? asked : known) {
    for (const { work, ours, beside, ratio, target, met } of await measure(name)) {
      console.log(line([work, ours, beside, ratio, target, met ? 'yes' : '**no**']));
    }
  }
}

main();
