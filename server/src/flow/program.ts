import type { Task } from '../base/task';
import type { Sources, Span } from '../base/text';
import type { ClassInfo, ClassSource, FieldInfo, MethodInfo } from './classes';
import type { TypeName } from './types';

/**
 * The application's source over its libraries; a source class hides a library class of its name. The searches are
 * textual and lazy: they miss no method, may give too many, and give lambdas and the methods of local classes too.
 */
export interface Program extends ClassSource {
  readonly sources: Sources;
  /** Changes whenever any source or library does. */
  readonly version: number;
  /** Top-level and member classes. Parses no method body. */
  classesIn(file: string): readonly ClassInfo[];
  /** Every method, lambda and initialiser that has code in `span`, outermost first. */
  methodsIn(span: Span): readonly MethodInfo[];
  /** Source classes that name `type` as a supertype, local and anonymous ones too. */
  directSubtypes(type: TypeName, task: Task): Iterable<ClassInfo>;
  /** Source methods that may hold a `putField` of `field`. */
  methodsAssigning(field: FieldInfo, task: Task): Iterable<MethodInfo>;
  /** Source methods that may hold a `getField` of `field`. */
  methodsReading(field: FieldInfo, task: Task): Iterable<MethodInfo>;
  /** Source methods that may hold a `call` or `closure` that reaches `method`, through an overridden method too. */
  methodsCalling(method: MethodInfo, task: Task): Iterable<MethodInfo>;
  /** The files whose code has this name in it. Parses nothing. */
  filesNaming(word: string, task: Task): Iterable<string>;
  /** The fields whose type, and the annotated methods whose result, is written with this name. Not those of local classes. */
  membersTypedWith(word: string, task: Task): Iterable<FieldInfo | MethodInfo>;
  /** Source methods that may hold a `call` of a method of this name, whichever class has it. `files` narrows the search. */
  methodsCallingAny(name: string, task: Task, files?: Iterable<string>): Iterable<MethodInfo>;
  /** Notes on what is missing from every answer: an unreadable file, a damaged jar, no JDK. */
  problems(): readonly string[];
}
