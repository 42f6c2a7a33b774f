import ts from "typescript";
import { memberName, type publicSurface, walk } from "./reserved.js";

const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

function spell(index: number): string {
  return (
    letters[index % letters.length] +
    (index < letters.length ? "" : spell(Math.floor(index / letters.length) - 1))
  );
}

/** The object whose property an identifier names, if it does. */
function ownerOf(name: ts.Identifier): ts.Node | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return parent.expression;
  const isKey =
    ts.isBindingElement(parent) && !parent.dotDotDotToken && (parent.propertyName ?? parent.name) === name;
  return isKey && ts.isObjectBindingPattern(parent.parent) ? parent.parent : undefined;
}

/** Whether a written type asks for this key. Other keys may be data, as those of a table of counters are. */
function isDeclaredKey(checker: ts.TypeChecker, literal: ts.ObjectLiteralExpression, name: string): boolean {
  const expected = checker.getContextualType(literal);
  const options = expected?.isUnion() ? expected.types : [expected];
  return options.some((type) => type?.getProperty(name)?.declarations?.some(ts.isTypeElement));
}

/**
 * The new names for one package's identifiers. Two kinds of member get one: sealed ones, and those whose
 * name is in no public or built-in type and is never a string or an undeclared key of an object literal.
 */
export function shortNames(
  checker: ts.TypeChecker,
  files: readonly ts.SourceFile[],
  surface: ReturnType<typeof publicSurface>,
  sealed: ReadonlySet<ts.Node>,
  packageIndex: number,
): Map<ts.Node, string> {
  const [members, sealedNames, inherited, dynamic, taken] = Array.from(
    { length: 5 },
    () => new Set<string>(),
  );
  const identifiers: ts.Identifier[] = [];
  for (const file of files) {
    walk(file, (node) => {
      if (ts.isStringLiteralLike(node)) dynamic.add(node.text);
      if (ts.isIdentifier(node) && ownerOf(node)) identifiers.push(node);
      const name = memberName(node);
      if (name === undefined) return;
      taken.add(name);
      if (ts.isObjectLiteralExpression(node.parent) && !isDeclaredKey(checker, node.parent, name))
        dynamic.add(name);
      members.add(name);
      identifiers.push((node as ts.ClassElement).name as ts.Identifier);
      if (!sealed.has(node)) return;
      sealedNames.add(name);
      if (surface.declarations.has(node.parent)) inherited.add(name);
    });
  }

  const declarationsOf = (name: ts.Identifier): readonly ts.Node[] => {
    const owner = ownerOf(name);
    if (!owner) return [name.parent];
    return (
      checker.getNonNullableType(checker.getTypeAtLocation(owner)).getProperty(name.text)?.declarations ?? []
    );
  };
  // An access that no declaration stands behind, as to a record of counters, makes a name data too.
  for (const identifier of identifiers) {
    const { text } = identifier;
    if (members.has(text) && !surface.names.has(text) && declarationsOf(identifier).length === 0)
      dynamic.add(text);
  }

  const uses = new Map<string, ts.Identifier[]>();
  // Through a union, one access may reach a sealed member and another. Such a name stays as it is.
  const mixed = new Set<string>();
  for (const identifier of identifiers) {
    const { text } = identifier;
    if (!members.has(text) || dynamic.has(text) || surface.names.has(text)) {
      const declarations = sealedNames.has(text) ? declarationsOf(identifier) : [];
      if (!declarations.some((each) => sealed.has(each))) continue;
      if (!declarations.every((each) => sealed.has(each))) mixed.add(text);
    }
    uses.set(text, [...(uses.get(text) ?? []), identifier]);
  }
  for (const text of mixed) uses.delete(text);

  const renamed = new Map<ts.Node, string>();
  let [plain, prefixed] = [0, 0];
  for (const [text, nodes] of [...uses].sort(([, left], [, right]) => right.length - left.length)) {
    while (taken.has(spell(plain)) || surface.names.has(spell(plain))) plain++;
    // Other packages, and strangers, may extend a public class. Its private names must differ from all of theirs.
    const short = inherited.has(text) ? `$${spell(packageIndex)}${spell(prefixed++)}` : spell(plain++);
    for (const node of nodes) renamed.set(node, short);
  }
  return renamed;
}

/** Replaces identifiers while TypeScript emits, so that source maps still lead to the full names. */
export function renamer(renamed: ReadonlyMap<ts.Node, string>): ts.TransformerFactory<ts.SourceFile> {
  return (context) => {
    const { factory } = context;
    const visit = (node: ts.Node): ts.Node => {
      if (ts.isShorthandPropertyAssignment(node) && renamed.has(node.name)) {
        return factory.createPropertyAssignment(renamed.get(node.name) as string, node.name);
      }
      const isShorthand = ts.isBindingElement(node) && !node.propertyName;
      const short = renamed.get(isShorthand ? node.name : node);
      if (short === undefined) return ts.visitEachChild(node, visit, context);
      if (!isShorthand) return ts.setSourceMapRange(factory.createIdentifier(short), node);
      return factory.updateBindingElement(
        node,
        undefined,
        factory.createIdentifier(short),
        node.name,
        ts.visitNode(node.initializer, visit, ts.isExpression),
      );
    };
    return (file) => ts.visitEachChild(file, visit, context);
  };
}
