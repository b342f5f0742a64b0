// Checks a recording against itself: whatever is read, stored or passed must be the value that its origin shows.
const { valueKey } = require('../../dist/trace/values');

/** The JVM has no booleans or chars, so an origin may show either as an int. */
function keyOf(value) {
  return value.kind === 'object' || value.kind === 'null' ? valueKey(value) : String(Number(value.value));
}

function consumed({ site, target, index, args, value }) {
  const place = [...(target ? [target] : []), ...(index === undefined ? [] : [{ kind: 'primitive', value: index }])];
  if (site.kind === 'call') return [...place, ...args];
  if (['readField', 'readElement', 'length'].includes(site.kind)) return place;
  const stores = ['writeLocal', 'writeField', 'writeElement', 'return', 'throw'].includes(site.kind);
  return stores && value ? [...place, value] : [];
}

/** Gives the contradictions, and how many values were compared. Libraries write arrays too, so only fields are followed. */
function audit(trace, limit = trace.steps) {
  const faults = [];
  const fields = new Map();
  let compared = 0;
  const expectSame = (event, what, origin, value) => {
    compared++;
    if (keyOf(origin) !== keyOf(value))
      faults.push(
        `${event.site.method.name}:${event.site.line} step ${event.step}: ${what} ${keyOf(origin)}, not ${keyOf(value)}`,
      );
  };
  for (let step = 0; step < limit; step++) {
    const event = trace.event(step);
    const { site, target, value } = event;
    if (trace.siteAt(event.frame).method !== site.method) faults.push(`step ${step} is in another method's frame`);
    const values = consumed(event);
    trace.producers(step).forEach((producer, index) => {
      if (producer === undefined)
        faults.push(`${site.method.name}:${site.line} step ${step}: operand ${index} has no producer`);
      const origin = producer === undefined ? undefined : trace.valueAt(producer);
      if (origin && values[index]) expectSame(event, 'the producer gave', origin, values[index]);
    });
    if (!site.kind.endsWith('Field')) continue;
    const field = `${target?.id} ${site.member.owner}.${site.member.name}`;
    if (site.kind === 'writeField') fields.set(field, event);
    else if (fields.has(field) && trace.precedes(fields.get(field).step, step))
      expectSame(event, 'the last write stored', fields.get(field).value, value);
  }
  return { faults, compared };
}

module.exports = { audit };
