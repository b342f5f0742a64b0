const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const fc = require('fast-check');
const { DiskCache } = require('../../dist/base/disk-cache');

let home;
const folder = () => path.join(home, 'java-trace', 'things');
const files = () => fs.readdirSync(folder()).map((name) => path.join(folder(), name));

beforeEach(() => {
  home = fs.mkdtempSync(path.join(os.tmpdir(), 'disk-cache-'));
  process.env.XDG_CACHE_HOME = home;
});
afterEach(() => fs.rmSync(home, { recursive: true }));

test('an entry outlives its cache object, for its owner alone', () => {
  new DiskCache('things').set('key', { é: [1, '\n'] });
  expect(new DiskCache('things').get('key')).toEqual({ é: [1, '\n'] });
  expect(new DiskCache('things').get('other')).toBeUndefined();
  expect([folder(), ...files()].map((file) => fs.statSync(file).mode & 0o077)).toEqual([0, 0]);
});

test('a damaged entry is a miss, never another value', () => {
  const cache = new DiskCache('things');
  cache.set('key', { count: 1234 });
  const [file] = files();
  const good = fs.readFileSync(file);
  const damage = fc.property(
    fc.nat(good.length - 1),
    fc.integer({ min: 1, max: 255 }),
    fc.boolean(),
    (at, bits, cut) => {
      const bytes = Buffer.from(good);
      bytes[at] ^= bits;
      fs.writeFileSync(file, cut ? good.subarray(0, at) : bytes);
      expect(cache.get('key')).toBeUndefined();
    },
  );
  fc.assert(damage, { seed: 1 });
});

test('a folder that cannot be written is an empty cache', () => {
  fs.writeFileSync(path.join(home, 'java-trace'), '');
  const cache = new DiskCache('things');
  cache.set('key', 1);
  expect(cache.get('key')).toBeUndefined();
});

test('past its size it drops what has gone unused the longest', () => {
  const cache = new DiskCache('things', 3 * 4096);
  for (const key of ['a', 'b', 'c']) cache.set(key, key);
  for (const file of files()) fs.utimesSync(file, 1, 1);
  cache.get('a');
  cache.set('d', 'd');
  cache.set('e', 'e');
  expect(['a', 'b', 'c', 'd', 'e'].map((key) => cache.get(key))).toEqual(['a', undefined, undefined, 'd', 'e']);
});
