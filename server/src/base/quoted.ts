// A program's text as a literal, in which a person can see every character.

/** What looks like nothing, or like a plain space: a byte order mark, a soft hyphen, a no-break space. */
const INVISIBLE = /[\p{Cc}\p{Cf}]|(?! )\p{Z}/gu;

/** As Java, JSON and properties files spell any character. */
export const escaped = (units: string): string =>
  units.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const quoted = (text: string): string => JSON.stringify(text).replace(INVISIBLE, escaped);
