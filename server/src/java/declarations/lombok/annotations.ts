// Reading Lombok's annotations.
import { memo } from '../../../base/memo';
import type { Annotation, Import, Modified, Modifier, Statement, TypeDeclaration } from '../../syntax/tree';
import type { Property } from '../forge';

export interface Field extends Property, Modified {
  readonly isInitialised: boolean;
}

export const option = (annotation: Annotation | undefined, name: string): string | undefined =>
  annotation?.arguments.find((each) => each.name === name)?.values[0]?.replace(/^"(.*)"$/, '$1');

/** Undefined where the annotation is absent or says `AccessLevel.NONE`. */
export function accessOf(annotation: Annotation | undefined, name = 'value'): Modifier[] | undefined {
  const level = option(annotation, name)?.split('.').pop()?.toLowerCase() ?? 'public';
  if (!annotation || level === 'none') return undefined;
  return level === 'public' || level === 'protected' || level === 'private' ? [level] : [];
}

export const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

const rewritten = new WeakMap<readonly Statement[], readonly Statement[]>();

/** A block's statements with each `@Cleanup` variable as the resource of a `try` around what follows it. */
export function withCleanups(statements: readonly Statement[], imports: readonly Import[]): readonly Statement[] {
  const index = statements.findIndex(
    (each) => each.kind === 'local' && each.annotations.length > 0 && new Lombok(imports).find(each, 'Cleanup'),
  );
  const resource = statements[index];
  if (resource?.kind !== 'local') return statements;
  return memo(rewritten, statements, () => {
    const [{ start }, { end }] = [resource, statements[statements.length - 1]];
    const body = { kind: 'block', start: resource.end, end, statements: statements.slice(index + 1) } as const;
    return [...statements.slice(0, index), { kind: 'try', start, end, resources: [resource], body, catches: [] }];
  });
}

/** Tells Lombok's annotations from others of the same name, such as Spring's `@Value`. */
export class Lombok {
  constructor(private readonly imports: readonly Import[]) {}

  /** Whether a name as it is written means something of Lombok's. */
  owns(written: string): boolean {
    const [first] = written.split('.');
    if (first === 'lombok') return true;
    const single = this.imports.find(({ name, onDemand }) => !onDemand && name.endsWith(`.${first}`));
    const sources = single ? [single] : this.imports.filter(({ onDemand }) => onDemand);
    return sources.some(({ name }) => /^lombok(\.|$)/.test(name));
  }

  /** The first of `names` that is on the declaration. */
  find({ annotations }: Modified, ...names: string[]): Annotation | undefined {
    return names
      .map((name) => annotations.find((each) => `.${each.name}`.endsWith(`.${name}`) && this.owns(each.name)))
      .find(Boolean);
  }

  /** A field's modifiers with those that `@Value` and `@FieldDefaults` add. */
  modifiersOf(type: TypeDeclaration, field: Modified): readonly Modifier[] {
    const { modifiers } = field;
    const [value, defaults] = [this.find(type, 'Value'), this.find(type, 'FieldDefaults')];
    if ((!value && !defaults) || modifiers.includes('static')) return modifiers;
    const isFinal = (value || option(defaults, 'makeFinal') === 'true') && !this.find(field, 'NonFinal');
    const hasAccess =
      modifiers.some((each) => ['public', 'protected', 'private'].includes(each)) || this.find(field, 'PackagePrivate');
    const access: Modifier[] = value ? ['private'] : (option(defaults, 'level') && accessOf(defaults, 'level')) || [];
    return [...modifiers, ...(hasAccess ? [] : access), ...(isFinal ? ['final' as const] : [])];
  }

  fieldsOf(type: TypeDeclaration): Field[] {
    const declared = type.body.members.flatMap((member) =>
      member.kind === 'field'
        ? member.declarators.map(({ name, type: fieldType, initializer }) => ({
            name,
            type: fieldType,
            modifiers: this.modifiersOf(type, member),
            annotations: member.annotations,
            isInitialised: initializer !== undefined,
          }))
        : [],
    );
    return [...type.components.map((each) => ({ ...each, isInitialised: false })), ...declared];
  }

  /** The parameters of `@AllArgsConstructor`. */
  assignable(type: TypeDeclaration): Field[] {
    return this.fieldsOf(type).filter(
      (field) =>
        !field.modifiers.includes('static') &&
        !(field.modifiers.includes('final') && field.isInitialised && !this.find(field, 'Default')),
    );
  }
}
