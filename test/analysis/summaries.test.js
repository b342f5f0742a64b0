const { analyse } = require('./support');

const { context } = analyse(`class Cell {
  Object value;
  Cell next;
  int count;
  void set(Object given) { value = given; }
  void offer(Object given) { if (value == null) value = given; }
  void replace(Object given) { value = given; value = null; }
  Object get() { Object copy = value; return copy; }
  int twice() { return count * 2; }
  void clearAll() { value = null; if (next != null) next.clearAll(); }
}`);

function summary(owner, name) {
  const method = context.program.classNamed(owner).methods.find((each) => each.name === name && !each.isSynthetic);
  return context.summaries.of(method, owner, context.task);
}

test.each([
  ['Cell', 'set', { writes: { 'this.value': 'always' }, assigns: { 'this.value': { 0: 'always' } }, escapes: ['0'] }],
  ['Cell', 'offer', { writes: { 'this.value': 'unknown' }, assigns: { 'this.value': { 0: 'unknown' } } }],
  ['Cell', 'replace', { writes: { 'this.value': 'always' }, assigns: {} }],
  ['Cell', 'get', { writes: {}, returns: { 'this.value': 'always' }, escapes: [] }],
  ['Cell', 'twice', { writes: {}, returns: {}, dependsOn: ['this.count'] }],
  ['java.util.ArrayList', 'isEmpty', { writes: {}, dependsOn: ['this.size'] }],
  ['java.util.ArrayList', 'set', { assigns: { 'this.elementData.[]': { 1: 'unknown' } } }],
  ['java.util.concurrent.atomic.AtomicLong', 'incrementAndGet', { writes: { 'this.value': 'always' } }],
  ['java.util.concurrent.atomic.AtomicStampedReference', 'compareAndSet', { writes: { 'this.pair': 'unknown' } }],
  [
    'java.util.concurrent.atomic.AtomicStampedReference',
    'getReference',
    { returns: { 'this.pair.reference': 'always' } },
  ],
])('%s.%s', (owner, name, expected) => {
  expect(summary(owner, name)).toEqual(expect.objectContaining({ complete: true, ...expected }));
});

test('recursion reaches a fixed point', () => {
  const { complete, writes } = summary('Cell', 'clearAll');
  expect([complete, writes['this.value'], writes['this.count']]).toEqual([true, 'always', undefined]);
  expect(writes).toHaveProperty(['this.next.value']);
});

test('a method too large to follow is incomplete, not pure', () => {
  expect(summary('java.util.HashMap', 'put').complete).toBe(false);
});
