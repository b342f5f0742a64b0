// Marked programs that run on real frameworks.
const fs = require('node:fs');
const path = require('node:path');
const { recorded } = require('../library/support');
const { check, paramsOf, stage } = require('../support/check');
const { connect } = require('../support/client');
const { classPathOf } = require('../support/jars');
const { lineOf } = require('../support/markers');

const CASES = path.join(__dirname, 'cases');

let classPath;
beforeAll(() => void (classPath = classPathOf(__dirname)), 600_000);

describe.each(['static', 'recorded'])('%s', (mode) => {
  test.each(fs.readdirSync(CASES))('%s', (name) =>
    check({ [name]: fs.readFileSync(path.join(CASES, name), 'utf8') }, { recorded: mode === 'recorded', classPath }),
  );
});

test('what a runner supplies under no call is written by its declaration, and a mock needs no jar', async () => {
  const { ask, linesOf, marked } = await recorded(
    `import org.junit.*;
    import org.junit.runner.*;
    import org.mockito.*;

    @RunWith(org.mockito.junit.MockitoJUnitRunner.class)
    public class Main {
        interface Rates { int of(String zone); }

        @Mock Rates rates; /*=field*/ /*=unstubbed*/

        @Test
        public void quotes() {
            System.out.println(/*?field*/rates./*?unstubbed*/of("north"));
        }

        public static void main(String[] args) throws Exception {
            // No frame of the application is below the runner, as under a build tool.
            Thread runner = new Thread(new java.util.concurrent.FutureTask<>(
                java.lang.invoke.MethodHandleProxies.asInterfaceInstance(java.util.concurrent.Callable.class,
                    java.lang.invoke.MethodHandles.publicLookup()
                        .unreflect(JUnitCore.class.getMethod("runClasses", Class[].class))
                        .asFixedArity().bindTo(new Class<?>[] {Main.class}))));
            runner.start();
            runner.join();
        }
    }`,
    { classPath, settings: { classPath } },
  );
  const [field, unstubbed] = [await ask('lastWrite', 'field'), await ask('lastWrite', 'unstubbed')];
  expect([linesOf(field.writers), linesOf(unstubbed.writers)]).toEqual([marked('field'), marked('unstubbed')]);
  expect(field.writers[0]).toMatchObject({ evidence: 'recorded', callers: [] });
  expect(field.writers[0].reason).toMatch(/^\w*MemberAccessor\S* stores into rates, while no call/);
  expect([unstubbed.writers[0].evidence, field.notes, unstubbed.notes]).toEqual(['recorded', [], []]);
});

test.each([20, 310])('a mock of one of %i implementations can answer for their interface', async (count) => {
  const zones = Array.from(
    { length: count },
    (_, at) => `class Zone${at} implements Rates { public int of() { return 1; } }`,
  );
  const { root, questions } = stage({
    'Rates.java': `interface Rates { int of(); } ${zones.join('\n')}`,
    'Shop.java': 'class Shop { int quote(Rates rates) { return rates./*?rate*/of(); } }',
    'Stubs.java': `import static org.mockito.Mockito.*;
      class Stubs {
        void stub(Zone7 zone) { when(zone.of()).thenReturn(70); } /*=rate*/
        Zone7 make() { return mock(Zone7.class); }
      }`,
  });
  const client = await connect(root, { settings: { classPath } });
  const { writers } = await client.request('trace/lastWrite', paramsOf(client, questions.rate));
  await client.stop();
  const inStubs = writers.filter(({ location }) => location.uri.endsWith('Stubs.java'));
  expect(inStubs.map(({ location }) => location.range.start.line)).toEqual([2, 3]);
});

test('moving to a row writes none of its values, and the statements on the database are candidates', async () => {
  const { ask, linesOf, marked } = await recorded(
    `import java.sql.*;
    public class Main {
        public static void main(String[] args) throws Exception {
            Connection db = DriverManager.getConnection("jdbc:h2:mem:stock");
            Statement sql = db.createStatement();
            sql.execute("create table stock(units int)");
            sql.execute("insert into stock values(3), (4)");
            DriverManager.getConnection("jdbc:h2:mem:stock").createStatement().execute("update stock set units = units + 1"); /*=row*/
            ResultSet rows = sql.executeQuery("select units from stock order by units");
            rows.next();
            System.out.println(rows.getInt(1));
            rows.next(); /*=chosen*/
            System.out.println(rows./*?row*/getInt(1));
        }
    }`,
    { classPath, settings: { classPath } },
  );
  const { writers, selectedBy } = await ask('lastWrite', 'row');
  expect(new Set(writers.map(({ evidence }) => evidence))).toEqual(new Set(['possible']));
  expect(linesOf(writers)).toEqual(expect.arrayContaining(marked('row')));
  expect(linesOf(selectedBy)).toEqual(marked('chosen'));
});

test('a class that a test names, and never mocks, keeps the answer that its own method gives', async () => {
  const { root, questions } = stage({
    'Box.java': `class Box {
      int width = 1;
      int spent;
      int width() { return width; }
      void resize(int to) { width = to; }
      void work() { ${'spent++; '.repeat(40)} }
      void reset() { width = 0; }
    }`,
    'Layout.java': `class Layout {
      int fit(Box box) { box.resize(4); return box./*?width*/width(); }
      void all(Box box) { ${'box.work(); '.repeat(200)} fit(box); }
    }`,
    'LayoutTest.java': `class LayoutTest {
      Box box;
      Object other = org.mockito.Mockito.mock(Runnable.class);
    }`,
  });
  const client = await connect(root, { settings: { classPath } });
  const { writers } = await client.request('trace/lastWrite', paramsOf(client, questions.width));
  await client.stop();
  expect(writers.map(({ location, evidence }) => [location.range.start.line, evidence])).toEqual([[4, 'proven']]);
});

test.each([
  [
    'an object that analysis has lost sight of',
    `Element field = Jsoup.parse("<input>").child(0);
    field.attr("value", "Oslo"); /*=q*/
    System.out.println(field./*?q*/attr("value"));`,
  ],
  [
    "what a library passes to the application's lambda",
    `HttpContext call = new BasicHttpContext();
    HttpRequestInterceptor sign = (request, body, context) -> {
      context.setAttribute("user", "ada"); /*=q*/
    };
    HttpProcessor chain = HttpProcessorBuilder.create().add(sign).add(new RequestUserAgent("shop")).build();
    chain.process(new org.apache.hc.core5.http.message.BasicHttpRequest("GET", "/"), null, call);
    System.out.println(call./*?q*/getAttribute("user"));`,
  ],
])('a call that is not followed is a candidate, on %s', async (_, statements) => {
  const { root, questions } = stage({
    'Main.java': `import org.jsoup.*; import org.jsoup.nodes.*;
      import org.apache.hc.core5.http.*; import org.apache.hc.core5.http.protocol.*;
      class Main { public static void main(String[] args) throws Exception {
        ${statements}
      } }`,
  });
  const client = await connect(root, { settings: { classPath } });
  const { writers } = await client.request('trace/lastWrite', paramsOf(client, questions.q));
  await client.stop();
  expect(writers.map(({ location }) => lineOf(root, location))).toContain(questions.q.writers[0]);
});

test("Spring's helpers that use no reflection are no writers", async () => {
  const { root, questions } = stage({
    'Main.java': `class Main {
      private String city = "York"; /*=q*/
      String city() { return /*?q*/city; }
      void refuse() { throw new org.springframework.beans.TypeMismatchException(this, Main.class); }
      void check(org.springframework.test.web.servlet.ResultActions reply) throws Exception {
        reply.andExpect(org.springframework.test.web.servlet.result.MockMvcResultMatchers.model().attribute("me", this));
      }
      public String toString() {
        org.springframework.util.Assert.notNull(this, "a customer");
        return new org.springframework.core.style.ToStringCreator(this).append("city", city).toString();
      }
    }`,
  });
  const client = await connect(root, { settings: { classPath } });
  const { writers, complete } = await client.request('trace/lastWrite', paramsOf(client, questions.q));
  await client.stop();
  expect([writers.map(({ location }) => lineOf(root, location)), complete]).toEqual([questions.q.writers, true]);
});
