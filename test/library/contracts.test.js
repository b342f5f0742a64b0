// The table is checked against the JDK itself, so that a misspelt row cannot sit in it unnoticed.
const { contractOf } = require('../../dist/contracts/lookup');
const { rowFor } = require('../../dist/contracts/signatures');
const { INSTANCE_CONTRACTS, STATIC_CONTRACTS } = require('../../dist/contracts/table');
const { Hierarchy } = require('../../dist/flow/hierarchy');
const { ClassPath } = require('../../dist/jvm/classPath');
const { findJdk } = require('../../dist/jvm/jdk');

const hierarchy = new Hierarchy(new ClassPath(findJdk(), []));
const methodsOf = (type) => hierarchy.ancestry(type).classes.flatMap(({ methods }) => methods);

test.each([
  'java.util.List',
  'java.util.NavigableSet',
  'java.util.NavigableMap',
  'java.util.ListIterator',
  'java.util.concurrent.BlockingDeque',
  'java.util.concurrent.ConcurrentMap',
])('every method of %s has a contract', (type) => {
  const own = methodsOf(type).filter(
    ({ owner, isStatic, isSynthetic }) => owner !== 'java.lang.Object' && !isStatic && !isSynthetic,
  );
  expect(own.length).toBeGreaterThan(5);
  expect(own.filter((method) => !contractOf(method, type, hierarchy)).map(({ name }) => name)).toEqual([]);
});

test.each(['java.util.Collections', 'java.util.Arrays', 'java.util.Vector', 'java.util.NavigableSet'])(
  'every row for %s names a method that it has',
  (type) => {
    const signatures = Object.keys(STATIC_CONTRACTS[type] ?? INSTANCE_CONTRACTS[type]).flatMap((row) => row.split(' '));
    const unmatched = signatures.filter(
      (signature) => !methodsOf(type).some((method) => rowFor({ [signature]: true }, method)),
    );
    expect(unmatched).toEqual([]);
  },
);

test('an overload is told apart by its parameters', () => {
  const placeOf = (parameter) =>
    contractOf({ owner: 'java.util.List', name: 'remove', parameters: [parameter] }, 'java.util.ArrayList', hierarchy)
      .effects[0].place.at;
  expect(['int', 'java.lang.Object'].map(placeOf)).toEqual(['index', 'key']);
});
