const { lineOf, replay } = require('./support');

const MAIN = `import java.util.*;

public class Main {
    static class Account {
        int /*?field*/balance;
        Account partner;
        final List<String> notes = new ArrayList<>();

        void note(String text) {
            notes.add(text);
        }

        void pay(int amount) {
            balance += amount; /*=history*/ /*=field*/
        }
    }

    static void unused(int never) {
        System.out.println(/*?idle*/never);
    }

    public static void main(String[] args) {
        int sum = 1; /*=sum*/
        for (int i = 2; i <= 4; i++) {
            sum = /*?factor*/sum * i; /*=sum*/
        }
        System.out.println(/*?sum*/sum);
        { int first = 1; System.out.println(first); }
        { int second = 2; System.out.println(/*?sibling*/second); } /*=sibling*/

        Account mine = new Account(); /*=changes*/
        Account other = new Account();
        Account alias = mine;
        alias.balance = 5; /*=history*/ /*=changes*/ /*=field*/
        other.balance = 6; /*=field*/
        mine.pay(2); /*=changes*/
        mine.note("paid"); /*=changes*/
        other.partner = mine;
        System.out.println(mine./*?history*/balance + " " + /*?changes*/mine);
        System.out.println(/*?moment*/args.length);
        int[] none = null; /*=threw*/
        try {
            /*?threw line*/ System.out.println(none[0]);
        } catch (NullPointerException expected) {
            System.out.println(sum > 100 ? /*?skipped*/sum : 0);
        }
    }
}
`;

let run;
beforeAll(async () => (run = await replay({ 'Main.java': MAIN })));

test('an answer has the value, step, thread and reason', async () => {
  const { mode, subject, writers, complete } = await run.ask('lastWrite', 'history');
  expect([mode, complete, subject.value]).toEqual(['recorded', true, '7']);
  expect(writers).toMatchObject([
    { evidence: 'recorded', value: '7', thread: 'main', reason: 'Main.Account.pay assigns balance.' },
  ]);
  expect(writers[0].step).toBeLessThan(subject.step);
});

test('a user can go back from each write to the one before', async () => {
  const values = [];
  let [write] = (await run.ask('lastWrite', 'sum')).writers;
  for (; lineOf(write) === run.marked('sum')[1]; values.push(write.value))
    [write] = (
      await run.ask('lastWrite', 'factor', {
        step: write.step,
        position: { ...write.location.range.start, character: 0 },
      })
    ).writers;
  expect(values).toEqual(['6', '2', '1']);
});

test('an occurrence or step that the run lacks is refused', async () => {
  await expect(run.ask('lastWrite', 'factor', { occurrence: 4 })).rejects.toThrow(/line 25 ran 3 times/);
  await expect(run.ask('lastWrite', 'factor', { step: 1e9 })).rejects.toThrow(/past the recording's last/);
  await expect(run.ask('lastWrite', 'factor', { test: 'absent' })).rejects.toThrow(/no test "absent"/);
});

test('a history is in order, and paged from its end', async () => {
  const valuesOf = ({ writers, total }) => [writers.map(({ value }) => value), total];
  expect(valuesOf(await run.ask('writers', 'sum'))).toEqual([['1', '2', '6', '24'], 4]);
  expect(valuesOf(await run.ask('writers', 'sum', { limit: 2 }))).toEqual([['6', '24'], 4]);
  expect(valuesOf(await run.ask('writers', 'sum', { limit: 2, offset: 3 }))).toEqual([['1'], 4]);
});

test.each([
  ['sibling', 'leaves out another variable in the same slot'],
  ['history', "is of one object's field"],
  ['field', 'of a declaration is of every object'],
  ['changes', 'has the calls that changed the object'],
])('the history at ?%s %s', async (name) => {
  const { writers } = await run.ask('writers', name);
  expect(writers.map(lineOf).sort((a, b) => a - b)).toEqual(run.marked(name));
});

test('a path may start at any variable in scope', async () => {
  const { subject, writers } = await run.ask('lastWrite', 'moment', { path: 'other.partner.balance' });
  expect([subject.value, writers.map(lineOf)]).toEqual(['7', [run.marked('history')[0]]]);
  const dead = await run.ask('lastWrite', 'moment', { path: 'mine.partner.balance' });
  expect([dead.writers, dead.notes]).toEqual([[], ['mine.partner was null then, so the path leads nowhere.']]);
});

test('aliases are the other names of an object', async () => {
  const { aliases } = await run.ask('aliases', 'changes');
  expect(aliases.map(({ path, alias }) => `${path} is ${alias}`).sort()).toEqual([
    'mine is alias',
    'mine is other.partner',
  ]);
});

test.each(['idle', 'skipped'])('code that did not run gets the static answer and says so: ?%s', async (name) => {
  const { mode, notes } = await run.ask('lastWrite', name);
  expect([mode, notes[0]]).toEqual(['static', expect.stringMatching(/did not run/)]);
});

test('a line that threw is asked about what made it throw', async () => {
  const { writers, notes } = await run.ask('lastWrite', 'threw');
  expect([writers.map(lineOf), notes[0]]).toEqual([
    run.marked('threw'),
    expect.stringMatching(/threw NullPointer.*for none/),
  ]);
});

test('hover and hints show recorded values', async () => {
  expect((await run.client.request('textDocument/hover', run.params('sum'))).contents.value).toContain('24');
  const range = { start: { line: 22, character: 0 }, end: { line: 25, character: 0 } };
  const hints = await run.client.request('textDocument/inlayHint', {
    textDocument: run.client.document('Main.java'),
    range,
  });
  expect(hints.map(({ position, label }) => `${position.line + 1}: ${label}`)).toEqual([
    '23: sum = 1',
    '24: i = 2, i = 5',
    '25: sum = 24',
  ]);
});

describe('after an edit', () => {
  const edited = async (change, name, shift) => {
    const clean = MAIN.replace(/\/\*[?=].*?\*\//g, (marker) => ' '.repeat(marker.length));
    run.client.open('Main.java', change(clean));
    const { position } = run.params(name);
    const answer = await run.ask('lastWrite', name, { position: { ...position, line: position.line + shift } });
    run.client.close('Main.java');
    return answer;
  };

  test('unchanged lines answer where they now stand', async () => {
    const { writers, notes } = await edited(
      (text) => `// one\r\n// two\r\n${text.replaceAll('\n', '\r\n')}`,
      'history',
      2,
    );
    expect(writers).toMatchObject([{ evidence: 'recorded', value: '7' }]);
    expect([lineOf(writers[0]), notes]).toEqual([
      run.marked('history')[0] + 2,
      [expect.stringMatching(/changed after/)],
    ]);
  });

  test('a renamed method keeps its writes', async () => {
    const { writers } = await edited((text) => text.replaceAll('pay(', 'deposit('), 'history', 0);
    expect(writers.map(lineOf)).toEqual([run.marked('history')[0]]);
  });

  test('a moved method keeps its writes', async () => {
    const [pay] = /^ {8}void pay[^}]*}\n/m.exec(
      MAIN.replace(/\/\*[?=].*?\*\//g, (marker) => ' '.repeat(marker.length)),
    );
    const { writers } = await edited(
      (text) => text.replace(pay, '').replace('class Account {\n', `$&${pay}`),
      'history',
      0,
    );
    expect(writers.map(lineOf)).toEqual([6]);
  });

  test.each([
    ['changed', (text) => text.replace('balance += amount', 'balance -= amount'), 0],
    ['deleted', (text) => text.replace(/^.*balance \+= amount.*\n/m, ''), -1],
    ['doubled', (text) => text.replace(/^.*balance \+= amount.*\n/m, '$&$&'), 1],
  ])('a write whose line was %s gets a note, and no line', async (_, change, shift) => {
    const { writers, complete, notes } = await edited(change, 'history', shift);
    expect([writers, complete, notes[0]]).toEqual([
      [],
      false,
      expect.stringContaining('what was line 14 of Main.java'),
    ]);
  });

  test('a question on a changed line gets the static answer', async () => {
    const { mode, notes } = await edited((text) => text.replace('balance + " "', 'balance + "!"'), 'history', 0);
    expect([mode, notes[0]]).toEqual(['static', expect.stringMatching(/^Line 39 of Main.java changed/)]);
  });
});
