import type { Span } from '../base/text';
import type { FieldInfo, MethodInfo } from './classes';
import type { Body, Label, Reg } from './code';
import type { TypeName } from './types';

/** Where in lowered code something happens. Several labels where a `finally` block was repeated. */
export interface CodePlace {
  readonly method: MethodInfo;
  readonly body: Body;
  readonly labels: readonly Label[];
}

interface Named {
  /** The expression as it is written. */
  readonly text: string;
  readonly type: TypeName;
  readonly anchor: Span;
}

/** What a question points at. */
export type Subject = Named &
  /** `labels` hold a `copy` from a variable, a `getField`, `getElement` or `length`, a `call`, or a `copy` of `this`. */
  (
    | ({ readonly kind: 'read' } & CodePlace)
    /** `labels` hold a `copy` to a variable, a `putField` or a `putElement`. The target of `+=` and `++` is a write. */
    | ({ readonly kind: 'write' } & CodePlace)
    /** The declaration of a parameter, or of a local that has no initialiser. */
    | { readonly kind: 'variable'; readonly method: MethodInfo; readonly body: Body; readonly register: Reg }
    /** The declaration of a field or record component. */
    | { readonly kind: 'field'; readonly field: FieldInfo }
  );
