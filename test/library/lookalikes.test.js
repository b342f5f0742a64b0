// What a library does on the side, and that looks like the write of a result.
const { compiled, recorded } = require('./support');

let program;
beforeAll(async () => {
  const classPath = [
    await compiled({
      'lib/Row.java': `package lib;
        public class Row {
          private int cents;
          private boolean wasNull;
          private int column;
          private int ticket;
          public void setCents(int next) { cents = next; }
          public int euros() { wasNull = false; column = 1; return cents / 100; }
          private int calls;
          private long total;
          private long audits;
          public void setTotal(long next) { total = next; }
          public int countedEuros() { calls++; return cents / 100; }
          public long auditedTotal() { audits++; return total / 100; }
          public int take() { ticket = ticket + 1; return ticket; }
        }`,
      'lib/Text.java': `package lib;
        public class Text {
          private char[] buffer = new char[4];
          public void put(char first) { buffer[0] = first; }
          public void reserve(int size) { buffer = java.util.Arrays.copyOf(buffer, size); }
          public String toString() { return new String(buffer, 0, 1); }
        }`,
    }),
  ];
  program = await recorded(
    `public class Main {
        public static void main(String[] args) {
            lib.Row row = new lib.Row();
            row.setCents(500);
            row.setCents(50); /*=flag*/
            System.out.println(row./*?flag*/euros());
            row.setCents(150); /*=number*/
            System.out.println(row./*?number*/euros());
            row.setCents(20);
            row.setCents(170); /*=counted*/
            System.out.println(row./*?counted*/countedEuros());
            row.setTotal(170); /*=audited*/
            System.out.println(row./*?audited*/auditedTotal());
            System.out.println(row./*?own*/take()); /*=own*/
            lib.Text text = new lib.Text();
            text.put('a'); /*=moved*/
            text.reserve(64);
            System.out.println(text./*?moved*/toString());
        }
    }`,
    { classPath, settings: { classPath } },
  );
});

test.each(['flag', 'number', 'counted', 'audited', 'own'])(
  'a call is its own writer only if it stored its result: %s',
  async (name) => {
    const { writers } = await program.ask('lastWrite', name);
    expect(program.linesOf(writers)).toEqual(program.marked(name));
    expect(writers[0].evidence).toBe('recorded');
  },
);

test('without a recording, resizing an array does not hide who wrote what is in it', async () => {
  const { writers } = await program.ask('lastWrite', 'moved', { static: true });
  expect(program.linesOf(writers)).toEqual(expect.arrayContaining(program.marked('moved')));
});
