// A program over files that live in memory, and its code as text.
const { UNWATCHED } = require('../../dist/base/task');
const { SourceText } = require('../../dist/base/text');
const { Hierarchy } = require('../../dist/flow/hierarchy');
const { SourceProgram } = require('../../dist/java/sourceProgram');
const { SourceSyntax } = require('../../dist/java/syntax/sourceSyntax');
const { ClassPath } = require('../../dist/jvm/classPath');
const { findJdk } = require('../../dist/jvm/jdk');

const jdk = new ClassPath(findJdk(), []);

/** `edit(file, content)` changes, adds or, without content, deletes a file. `outlined` lists the files read as Java. */
function programOf(files, libraries = jdk) {
  const texts = new Map(Object.entries(files).map(([file, content]) => [file, new SourceText(file, content)]));
  const sources = { version: 0, files: () => [...texts.keys()], text: (file) => texts.get(file) };
  const syntax = new SourceSyntax(sources);
  const outlined = new Set();
  const outline = syntax.file.bind(syntax);
  syntax.file = (file) => (outlined.add(file), outline(file));
  const program = new SourceProgram(
    sources,
    syntax,
    () => libraries,
    () => [],
  );
  const edit = (file, content) => {
    if (content === undefined) texts.delete(file);
    else texts.set(file, new SourceText(file, content));
    sources.version++;
  };
  const context = () => ({ program, hierarchy: new Hierarchy(program), task: UNWATCHED });
  return { program, edit, outlined, context };
}

const methodsOf = (program, file) =>
  program.methodsIn({ file, start: 0, end: program.sources.text(file).content.length });

const instructionsOf = (program, file) =>
  methodsOf(program, file).flatMap((method) => method.body()?.instructions ?? []);

/** `Owner.name` for each field and `Owner.name(types)` for each method that the file's own words use, in order. */
const referencesOf = (program, file) =>
  instructionsOf(program, file).flatMap(({ origin, field, method }) => {
    if (origin.isImplied) return [];
    return field
      ? [`${field.owner}.${field.name}`]
      : method
        ? [`${method.owner}.${method.name}(${method.parameters})`]
        : [];
  });

module.exports = { instructionsOf, jdk, methodsOf, programOf, referencesOf };
