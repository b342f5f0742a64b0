const { record } = require('../support/check');
const { harness, section } = require('./support');

const rig = harness({
  'Main.java': `import java.nio.file.*;
import java.util.*;
public class Main {
    public static void main(String[] args) throws Exception {
        Path file = Path.of("notes.txt");
        String text = "hello";
        Files.writeString(file, text);
        System.out.println(Files./*?time*/getAttribute(file, "lastModifiedTime"));
        ArrayList<String> names = new ArrayList<>();
        names.add("ada");
        System.out.println(/*?names*/names./*?first*/get(0));
    }
}`,
});
const { standIn } = rig;

beforeAll(async () => {
  const file = await record(rig.staged);
  await rig.client.request('trace/load', { file });
});

test('what the run shows is not asked', async () => {
  expect(await rig.ask('first')).toMatchObject({ writers: [{ evidence: 'recorded' }], model: { calls: 0 } });
  expect(await rig.ask('names', {}, 'trace/expand')).toMatchObject({ evidence: 'recorded', model: { calls: 0 } });
});

test("what it leaves open is asked, with the run's values", async () => {
  rig.replies('<T>');
  const answer = await rig.ask('time');
  expect([answer.mode, rig.shown(answer)[0]]).toEqual(['recorded', 'Files.writeString(file, text); inferred']);
  const { prompt } = standIn.requests.at(-1);
  expect(section(prompt, 'Its variables and operands')).toMatch(
    /Files.writeString\(.*notes.txt, "hello"[^]*text = "hello"/,
  );
  expect(section(prompt, 'The location')).toContain('The value read was FileTime');
});

test("a snapshot of the same class is the example for a value's text", async () => {
  const value = { name: 'list', type: 'java.util.ArrayList', text: '[x]', dryRun: true };
  const { model } = await rig.client.request('trace/expand', value);
  expect(model.prompts[0].text).toMatch(/A recorded run held[^]*"sample\|java.util.ArrayList".*"ada"/);
});
