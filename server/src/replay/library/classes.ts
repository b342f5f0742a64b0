// The classes as the run had them: the application's from the recording, so that later edits change nothing.
import { memo } from '../../base/memo';
import { isGeneratedName } from '../../contracts/conventions';
import type { ClassInfo, ClassSource, Declaration } from '../../flow/classes';
import { methodDescriptor } from '../../flow/descriptors';
import { isArray, OBJECT, packageOf, type GenericType, type TypeName } from '../../flow/types';
import type { RecordedClass } from '../../trace/sites';
import type { Trace } from '../../trace/trace';

const PLAIN: Declaration = { visibility: 'public', isStatic: false, isFinal: false, isSynthetic: false };
const named = (name: TypeName): GenericType => ({ kind: 'named', name, args: [] });

/** The class that declared a lambda, for the class that the JVM made of it. */
export const lambdaHost = (type: TypeName): TypeName | undefined => /^(.*?)\$\$Lambda/.exec(type)?.[1];

function outline(recorded: RecordedClass, origin: ClassInfo['origin']): ClassInfo {
  const { name: owner, superclass, interfaces } = recorded;
  return {
    ...PLAIN,
    name: owner,
    origin,
    kind: superclass === 'java.lang.Enum' ? 'enum' : 'class',
    isAbstract: false,
    superclass,
    interfaces,
    typeParameters: [],
    genericSupertypes: [],
    memberClasses: new Map(),
    fields: recorded.fields.map((field) => ({
      ...PLAIN,
      ...field,
      owner,
      isVolatile: false,
      genericType: named(field.type),
    })),
    methods: recorded.methods.map(({ name, descriptor, isStatic }) => {
      const { parameters, returns } = methodDescriptor(descriptor);
      return {
        ...PLAIN,
        ...{ owner, name, parameters, returns, isStatic, isAbstract: false, isNative: false, isVarargs: false },
        typeParameters: [],
        genericParameters: parameters.map(named),
        genericReturns: named(returns),
        body: () => undefined,
      };
    }),
  };
}

export class RunClasses implements ClassSource {
  /** Library classes of the run that the class path lacks. They keep their supertypes, and so their contracts. */
  readonly missing = new Set<TypeName>();
  readonly recorded: ReadonlyMap<TypeName, RecordedClass>;
  private readonly known = new Map<TypeName, ClassInfo | undefined>();

  constructor(
    private readonly trace: Trace,
    private readonly libraries: ClassSource,
  ) {
    this.recorded = new Map(trace.classes.map((each) => [each.name, each]));
  }

  /** Whether the type's own code is in the recording. */
  isRecorded(type: TypeName): boolean {
    return this.recorded.has(lambdaHost(type) ?? type);
  }

  classNamed(name: TypeName): ClassInfo | undefined {
    return memo(this.known, name, () => {
      const recorded = this.recorded.get(name);
      if (recorded) return outline(recorded, 'source');
      const isLambda = lambdaHost(name) !== undefined;
      const found = isLambda ? undefined : this.libraries.classNamed(name);
      if (found) return found;
      const interfaces = this.trace.supertypes(name).filter((type) => type !== name && type !== OBJECT);
      // A generator puts its class beside the one that it extends or implements.
      const known = interfaces.filter((type) => this.recorded.has(type) || this.libraries.classNamed(type));
      const isGenerated = isGeneratedName(name) || known.some((type) => packageOf(type) === packageOf(name));
      if (!isGenerated && !isArray(name) && this.trace.supertypes(name).length > 1) this.missing.add(name);
      if (!isLambda && interfaces.length === 0) return undefined;
      return outline({ name, interfaces, fields: [], methods: [] }, 'library');
    });
  }
}
