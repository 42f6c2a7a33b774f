import ts from "typescript";
import { isPrivate, memberName, walk } from "./reserved.js";

interface Shape {
  node: ts.Node;
  names: Set<string>;
  required: string[];
}

function shapeOf(node: ts.Node): Shape | undefined {
  const hasMembers = ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node);
  const members: readonly ts.Node[] = hasMembers
    ? node.members
    : ts.isObjectLiteralExpression(node)
      ? node.properties
      : [];
  if (members.length === 0) return undefined;
  const namesOf = (list: readonly ts.Node[]) => list.flatMap((member) => memberName(member) ?? []);
  return {
    node,
    names: new Set(namesOf(members)),
    required: namesOf(members.filter((member) => !(member as ts.TypeElement).questionToken)),
  };
}

/**
 * The class members that can be reached only through their own class's type, whatever else has their name.
 * Types are structural, so besides private ones these are the members of internal classes without relatives,
 * unless some other type with that member has so few others, or so many, that one could stand in for the other.
 */
export function sealedMembers(program: ts.Program, publicDeclarations: ReadonlySet<ts.Node>): Set<ts.Node> {
  const sealed = new Set<ts.Node>();
  const shapesWith = new Map<string, Shape[]>();
  const classes: [ts.ClassDeclaration, Shape][] = [];
  const ancestors = new Set<string>();
  for (const file of program.getSourceFiles()) {
    walk(file, (node) => {
      if (isPrivate(node)) sealed.add(node);
      if (ts.isExpressionWithTypeArguments(node)) ancestors.add(node.expression.getText(file));
      const shape = shapeOf(node);
      if (!shape) return;
      if (ts.isClassDeclaration(node)) classes.push([node, shape]);
      for (const name of shape.names) shapesWith.set(name, [...(shapesWith.get(name) ?? []), shape]);
    });
  }

  const fits = (source: Shape, target: Shape) => target.required.every((name) => source.names.has(name));
  for (const [node, own] of classes) {
    const hasParent = node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    if (publicDeclarations.has(node) || hasParent || ancestors.has(node.name?.text ?? "")) continue;
    for (const member of node.members) {
      const name = memberName(member);
      if (name === undefined || name in Object.prototype || name === "toJSON") continue;
      const others = shapesWith.get(name)?.filter((other) => other !== own) ?? [];
      // An object literal is never the type that something is converted to.
      const isConfusable = (other: Shape) =>
        fits(other, own) || (!ts.isObjectLiteralExpression(other.node) && fits(own, other));
      if (!others.some(isConfusable)) sealed.add(member);
    }
  }
  return sealed;
}
