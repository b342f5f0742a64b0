import { escaped } from '../base/quoted';

// Chat templates mark turns with these, and local servers honour them wherever they stand in a prompt.
const CONTROL_TOKEN =
  /<(?=[|｜]|\/?(?:s|bos|eos|think|thought|(?:start|end)_of_\w+)>)|\[(?=\/?(?:INST|SYSTEM_PROMPT|TOOL_\w+)\])/g;
const INVISIBLE = /(?![\t\n])[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
// A longer run of backticks is escaped, so that a fence stays short whatever it holds.
const LONG_RUN = /`{8,}/g;

/** The same text to Java and to JSON, with nothing in it that a model's server would obey. */
export const inert = (text: string): string =>
  text.replace(/\r\n?/g, '\n').replace(INVISIBLE, escaped).replace(CONTROL_TOKEN, escaped).replace(LONG_RUN, escaped);

/** A Markdown block that nothing in `text` can close. */
export function fenced(text: string, language = ''): string {
  const content = inert(text);
  let fence = '```';
  while (content.includes(fence)) fence += '`';
  return `${fence}${language}\n${content}\n${fence}`;
}
