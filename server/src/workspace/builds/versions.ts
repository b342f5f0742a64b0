// Maven's order. A release has no qualifier, and one that is not listed comes last.
const QUALIFIERS = [/^(a|alpha)$/, /^(b|beta)$/, /^(m|milestone)$/, /^(rc|cr)$/, /^snapshot$/, /^(|ga|final|release)$/];

const partsOf = (version: string): string[] => version.toLowerCase().match(/\d+|[a-z]+/g) ?? [];

function compareParts(a: string, b: string): number {
  const [aIsNumber, bIsNumber] = [/^\d/.test(a), /^\d/.test(b)];
  if ((aIsNumber || a === '') && (bIsNumber || b === '')) return Number(a) - Number(b);
  if (aIsNumber !== bIsNumber) return aIsNumber ? 1 : -1;
  const [aRank, bRank] = [a, b].map((part) => QUALIFIERS.findIndex((pattern) => pattern.test(part)) >>> 0);
  return aRank - bRank || (aRank < QUALIFIERS.length ? 0 : a.localeCompare(b));
}

export function compareVersions(a: string, b: string): number {
  const [left, right] = [partsOf(a), partsOf(b)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const order = compareParts(left[index] ?? '', right[index] ?? '');
    if (order !== 0) return order;
  }
  return 0;
}

/** Whether a requirement leaves the version open: a range, `1.+`, `latest.release`, or nothing at all. */
export const isOpen = (requirement: string): boolean => /^$|^[[(\]]|\+$|^(latest|release$)/i.test(requirement);

export function satisfies(version: string, requirement: string): boolean {
  if (requirement.endsWith('+')) return version.startsWith(requirement.slice(0, -1));
  const ranges = [...requirement.replaceAll(' ', '').matchAll(/([[(\]])([^,[\]()]*)(?:,([^,[\]()]*))?([\])[])/g)];
  if (ranges.length === 0) return isOpen(requirement) || version === requirement;
  return ranges.some(([, opener, low, high = low, closer]) => {
    const aboveLow = low === '' || compareVersions(version, low) > (opener === '[' ? -1 : 0);
    return aboveLow && (high === '' || compareVersions(version, high) < (closer === ']' ? 1 : 0));
  });
}
