const { execFileSync } = require('node:child_process');
const path = require('node:path');
const zlib = require('node:zlib');
const { installedJdks } = require('../support/jdks');
const { scratch } = require('../support/product');

const jdks = installedJdks();
const tool = (name, args, cwd) => execFileSync(path.join(jdks[0].home, 'bin', name), args, { cwd, encoding: 'utf8' });

/** The folder that holds these sources and their classes. */
function compile(files) {
  const folder = scratch(files);
  tool('javac', ['-d', '.', ...Object.keys(files)], folder);
  return folder;
}

/** Little-endian numbers, each as `[bytes, value]`. */
function fields(...pairs) {
  const parts = pairs.map(([width, value]) => {
    const bytes = Buffer.alloc(8);
    bytes.writeBigUInt64LE(BigInt(value));
    return bytes.subarray(0, width);
  });
  return Buffer.concat(parts);
}

/** A zip file of `{ name: content }`, with no checksums. With `is64`, every size and offset is in its zip64 form. */
function zip(entries, { is64 = false } = {}) {
  const small = (value) => [4, is64 ? 0xffffffff : value];
  const [bodies, headers] = [[], []];
  let offset = 0;
  for (const [key, content] of Object.entries(entries)) {
    const [name, size, packed] = [Buffer.from(key), Buffer.byteLength(content), zlib.deflateRawSync(content)];
    const extra = is64 ? fields([2, 1], [2, 24], [8, size], [8, packed.length], [8, offset]) : Buffer.alloc(0);
    const common = fields(
      [4, 45],
      [2, 8],
      [8, 0],
      small(packed.length),
      small(size),
      [2, name.length],
      [2, extra.length],
    );
    headers.push(fields([4, 0x02014b50], [2, 45]), common, Buffer.alloc(10), fields(small(offset)), name, extra);
    bodies.push(Buffer.concat([fields([4, 0x04034b50]), common, name, extra, packed]));
    offset += bodies.at(-1).length;
  }
  const directory = Buffer.concat(headers);
  const [count, { length }] = [bodies.length, directory];
  const end64 = fields([4, 0x06064b50], [8, 44], [4, 45], [8, 0], [8, count], [8, count], [8, length], [8, offset]);
  const locator = fields([4, 0x07064b50], [4, 0], [8, offset + length], [4, 1]);
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], small(length), small(offset), [2, 0]);
  return Buffer.concat([...bodies, directory, ...(is64 ? [end64, locator] : []), end]);
}

module.exports = { compile, jdks, tool, zip };
