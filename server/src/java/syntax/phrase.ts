/** java-parser's concrete tree without its single-child links. `first` and `last` index the shape's tokens. */
export interface Phrase {
  /** The grammar rule, or `token`. */
  readonly rule: string;
  readonly first: number;
  readonly last: number;
  readonly parts: readonly Phrase[];
}

/** The worker's reply to a shape. `fault` means that java-parser itself could not be loaded. */
export type Verdict = Phrase | 'invalid' | 'tooDeep' | { readonly fault: string };

/** The worker's progress, in the one cell of shared memory. */
export const STARTING = 0;
export const WORKING = 1;
export const ANSWERED = 2;
