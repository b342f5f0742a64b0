// What a library may do with the objects that it is given, for a call whose code is not followed.
import type { MethodRef } from '../flow/code';

export interface Conduct {
  /**
   * `checks`: `assertThat(cart)` looks at its arguments, through getters too, and changes none.
   * `keeps`: `reader.read(buffer)` may keep an argument, and change it through the methods of its declared type.
   * `prints`: `gson.toJson(cart, writer)` does the same, and also calls the getters of whatever it finds.
   * `opens`: `session.persist(cart)` may use reflection on all that it can reach.
   */
  readonly handles: 'checks' | 'keeps' | 'prints' | 'opens';
  /** It fills fields, and calls neither constructors nor accessors. */
  readonly isFieldsOnly?: true;
  /** Names the static state through which all of its objects can reach each other. */
  readonly registry?: string;
}

const CHECKS: Conduct = { handles: 'checks' };
const KEEPS: Conduct = { handles: 'keeps' };
const OPENS: Conduct = { handles: 'opens' };
const LOGS: Conduct = { handles: 'keeps', registry: 'logging' };

/** The registry of the files on disk. */
export const FILES = 'files';

const isPath = (type: string): boolean => type === 'java.io.File' || type === 'java.nio.file.Path';

/** `mapper.writeValue(file, cart)`: it can write the file that it is given. */
export const takesFile = ({ owner, parameters }: MethodRef): boolean => !isPath(owner) && parameters.some(isPath);

/** A row's key is the starts of `owner.method` names. The longest that fits decides, and a library without one opens. */
const CONDUCTS: Readonly<Record<string, Conduct>> = {
  'java. sun. jdk. com.sun. org.w3c. org.xml. kotlin. scala.': KEEPS,
  'javax.annotation. javax.crypto. javax.imageio. javax.lang. javax.net. javax.security. javax.swing. javax.xml.':
    KEEPS,
  'java.io.ObjectInput': { ...OPENS, isFieldsOnly: true },
  'java.beans. java.util.ServiceLoader javax.xml.bind. java.rmi.': OPENS,
  'java.lang.reflect.Proxy. java.lang.invoke.MethodHandleProxies. java.lang.invoke.LambdaMetafactory.': OPENS,
  'java.lang.invoke.MethodHandle.bindTo java.lang.invoke.MethodHandles.insertArguments': OPENS,
  'java.sql. javax.sql.': { ...KEEPS, registry: 'databases' },
  'java.util.prefs.': { ...KEEPS, registry: 'preferences' },
  'java.util.logging. java.lang.System$Logger. java.lang.management.PlatformLoggingMXBean.': LOGS,
  'org.slf4j. ch.qos.logback. org.apache.log4j. org.apache.logging. org.apache.commons.logging.': LOGS,
  'org.jboss.logging.': LOGS,
  'org.springframework.boot.logging.': { ...LOGS, handles: 'opens' },

  'com.google.common. com.github.benmanes.caffeine. org.eclipse.collections. it.unimi.dsi. io.vavr. org.joda.': KEEPS,
  'com.google.common.eventbus. com.google.common.reflect.': OPENS,
  'org.apache.commons.collections org.apache.commons.lang org.apache.commons.io. org.apache.commons.text.': KEEPS,
  'org.apache.commons.codec. org.apache.commons.csv. org.apache.commons.cli. org.apache.commons.math': KEEPS,
  'org.apache.commons.lang3.reflect. org.apache.commons.lang3.SerializationUtils.': OPENS,
  'com.google.errorprone. org.jspecify. org.jetbrains.annotations. org.checkerframework. lombok.': KEEPS,
  'org.springframework.data.domain. org.springframework.data.util.Streamable.': KEEPS,
  'org.springframework.aot.hint. org.springframework.core.style.': KEEPS,
  'org.springframework.util.Assert. org.springframework.util.StringUtils. org.springframework.util.ObjectUtils.': KEEPS,
  'jakarta.validation.ConstraintViolation. javax.validation.ConstraintViolation.': KEEPS,

  'java.io.ObjectOutput com.google.gson.Gson.toJson org.yaml.snakeyaml.Yaml.dump': { handles: 'prints' },
  'com.fasterxml.jackson.databind.ObjectMapper.write com.fasterxml.jackson.databind.ObjectWriter.': {
    handles: 'prints',
  },

  'org.junit. junit.framework. org.junitpioneer. org.testng.Assert org.assertj. org.hamcrest. com.google.common.truth.':
    CHECKS,
  'org.mockito. org.easymock.': CHECKS,
  'org.springframework.test.web.servlet.ResultActions.andExpect org.springframework.test.web.servlet.result.': CHECKS,
  'org.springframework.test.web.servlet.result.MockMvcResultHandlers.': KEEPS,
  'org.junit.runner. org.junit.platform. org.mockito.MockitoAnnotations. org.mockito.AdditionalAnswers.': OPENS,
};

const ROWS = Object.entries(CONDUCTS)
  .flatMap(([starts, conduct]) => starts.split(' ').map((start) => ({ start, conduct })))
  .sort((a, b) => b.start.length - a.start.length);

/** `owner` must be the declaring class. Without a name, what holds for most of a class or package. */
export function conductOf({ owner, name = '' }: Pick<MethodRef, 'owner'> & { readonly name?: string }): Conduct {
  const full = `${owner}.${name}`;
  return ROWS.find(({ start }) => full.startsWith(start))?.conduct ?? OPENS;
}

const isResultSet = (owner: string): boolean => /^javax?\.sql\.(rowset\.)?\w*(Result|Row)Set$/.test(owner);

/** `rows.next()`: it chooses a row that is kept outside the heap, and writes none of its values. */
export const choosesRow = ({ owner, name }: MethodRef): boolean =>
  isResultSet(owner) && /^(next|previous|first|last|absolute|relative)$/.test(name);

/** `rows.getInt("balance")` */
export const readsColumn = ({ owner, name, parameters }: MethodRef): boolean =>
  isResultSet(owner) && name.startsWith('get') && parameters.length > 0;

/** The classes that share their static state, as far as a name tells: `org.hibernate` for `org.hibernate.cfg.Configuration`. */
export const familyOf = (owner: string): string => /^(\w+\.){1,2}/.exec(owner)?.[0] ?? owner;

const BY_NAME =
  /^(java\.lang\.(reflect\.Field|invoke\.VarHandle)|(sun|jdk\.internal)\.misc\.Unsafe|java\.util\.concurrent\.atomic\.\w+Updater)$/;

const STORES = /^(set(?!Accessible)|put|lazySet|getAnd|\w+AndGet|compareAnd|weakCompareAnd)/;
const OPENS_BY_ITSELF =
  /^(read(Object|Unshared|Fields)|defaultReadObject|ServiceLoader|Proxy|MethodHandleProxies|LambdaMetafactory|bindTo|insertArguments|(open|init)Mocks)$/;

/** `library`: it finds the members by itself. The others use a `Field`, `Method` or `Constructor` that the application chose. */
export type Means = 'library' | 'field' | 'method' | 'constructor';

/** What a call with this name, or on a class of this name, is if it is reflection that no import shows. */
export function meansNamed(name: string): Means | undefined {
  if (STORES.test(name)) return 'field';
  if (name.startsWith('invoke')) return 'method';
  if (name === 'newInstance') return 'constructor';
  return OPENS_BY_ITSELF.test(name) ? 'library' : undefined;
}

/** `field.set(cart, 3)`: it stores into a field that the program named when it made the handle. */
export const storesByName = ({ owner, name }: MethodRef): boolean => BY_NAME.test(owner) && STORES.test(name);

/** `field.get(cart)` */
export const readsByName = (method: MethodRef): boolean =>
  BY_NAME.test(method.owner) && /^get(?!Name|Type|Modifiers|\w*Annotation)/.test(method.name) && !storesByName(method);

const FINDS_FIELD = /^(get(Declared)?Field|find(Static)?(Setter|VarHandle)|newUpdater|objectFieldOffset)$/;
const FINDS_METHOD = /^(get(Declared)?Method|find(Virtual|Static|Special)|bind)$/;

/** `Cart.class.getDeclaredField("total")`: the kind of member that it finds by its name, and lets a program write or run. */
export function lookedUpBy({ owner, name }: MethodRef): 'field' | 'method' | undefined {
  if (owner !== 'java.lang.Class' && owner !== 'java.lang.invoke.MethodHandles$Lookup' && !BY_NAME.test(owner))
    return undefined;
  return FINDS_FIELD.test(name) ? 'field' : FINDS_METHOD.test(name) ? 'method' : undefined;
}

/** `type.newInstance()`: it runs a constructor that is chosen at run time. */
export const constructsByName = ({ owner, name }: MethodRef): boolean =>
  name === 'newInstance' && (owner === 'java.lang.Class' || owner === 'java.lang.reflect.Constructor');
