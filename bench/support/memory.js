const { readdirSync, readFileSync } = require('node:fs');

function read(file) {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    // The process or thread has just ended.
    return '';
  }
}

/** A figure of /proc, in bytes, summed over a running process and its descendants. */
function statusOf(pid, field) {
  const kilobytes = new RegExp(`${field}:\\s*(\\d+)`).exec(read(`/proc/${pid}/status`))?.[1];
  if (!kilobytes) return 0;
  const children = readdirSync(`/proc/${pid}/task`).flatMap(
    (thread) => read(`/proc/${pid}/task/${thread}/children`).match(/\d+/g) ?? [],
  );
  return children.reduce((sum, child) => sum + statusOf(child, field), Number(kilobytes) * 1024);
}

const peakMemory = (pid) => statusOf(pid, 'VmHWM');
const residentMemory = (pid) => statusOf(pid, 'VmRSS');

module.exports = { peakMemory, residentMemory };
