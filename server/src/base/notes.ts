// Notes that one layer writes and another has to recognise.

export const sliceEnd = (limit: string): string =>
  `The slice stops at ${limit}. Ask about a statement at its edge to go on.`;
