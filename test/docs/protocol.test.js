// Fails when the schemas change and docs/protocol.md does not. With UPDATE_DOCS=1 it writes the example's result there.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const protocol = require('../../dist/protocol');
const { connect, uriOf } = require('../support/client');
const { REPOSITORY, scratch } = require('../support/product');

const PAGE = path.join(REPOSITORY, 'docs/protocol.md');
const page = fs.readFileSync(PAGE, 'utf8');
const declarations = [...page.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code).join('\n');
const declared = [...declarations.matchAll(/^(?:interface|type) (\w+)/gm)].map(([, name]) => name);
const LSP_TYPES = ['Location', 'Position', 'Range'];

test('the page declares every schema', () => {
  const schemas = Object.keys(protocol).filter((name) => protocol[name].safeParse && !LSP_TYPES.includes(name));
  expect(declared.toSorted()).toEqual(schemas.toSorted());
});

test("the page's types are the package's", () => {
  const entry = JSON.stringify(path.join(REPOSITORY, 'dist/protocol'));
  const root = scratch({
    'page.ts': `
      import type * as Package from ${entry};
      import type { ${LSP_TYPES} } from ${entry};
      ${declarations}
      type Full<T> = T extends object ? { [Key in keyof T]-?: Full<T[Key]> } : T;
      type Fits<A, B> = [A, Full<A>] extends [B, Full<B>] ? true : false;
      ${declared.map((name) => `export const same${name}: [Fits<${name}, Package.${name}>, Fits<Package.${name}, ${name}>] = [true, true];`).join('\n')}`,
  });
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'node16', '--lib', 'es2023', '--pretty'];
  const tsc = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags, 'page.ts'], { cwd: root });
  expect([...`${tsc.stdout}`.matchAll(/same(\w+)/g)].map(([, name]) => name)).toEqual([]);
  expect([`${tsc.stdout}`, tsc.status]).toEqual(['', 0]);
});

test('the example gets the result that the page shows', async () => {
  const [params, shown] = [...page.matchAll(/^```json\n(.*?)\n```/gms)].map(([, json]) => json);
  const root = scratch();
  fs.cpSync(path.join(REPOSITORY, 'examples/invoices/billing'), path.join(root, 'billing'), { recursive: true });
  const client = await connect(root);
  const result = await client.request('trace/lastWrite', JSON.parse(params.replace('file:///invoices', uriOf(root))));
  const got = JSON.stringify(result).replaceAll(uriOf(root), 'file:///invoices');
  if (process.env.UPDATE_DOCS)
    fs.writeFileSync(
      PAGE,
      page.replace(`json\n${shown}`, () => `json\n${got}`),
    );
  else expect(JSON.parse(got)).toEqual(JSON.parse(shown));
});

test('the page names every request, notification and command, and no other', () => {
  const { REQUESTS, NOTIFICATIONS, CLIENT_COMMANDS, SERVER_COMMANDS } = protocol;
  const real = [
    ...Object.keys({ ...REQUESTS, ...NOTIFICATIONS }),
    ...Object.values(CLIENT_COMMANDS),
    ...Object.values(SERVER_COMMANDS),
  ];
  const named = [...page.matchAll(/`(trace\/\w+|javaTrace\.(?:client|server)\.\w+)`/g)].map(([, name]) => name);
  expect([...new Set(named)].sort()).toEqual(real.sort());
});
