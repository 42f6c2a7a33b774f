import ts from "typescript";

/** Calls `visit` on a node and all below it, except below those for which it gives `false`. */
export function walk(node: ts.Node, visit: (node: ts.Node) => unknown): void {
  if (visit(node) !== false) ts.forEachChild(node, (child) => walk(child, visit));
}

export function isPrivate(node: ts.Node): boolean {
  return ts.isClassElement(node) && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) !== 0;
}

/** The name of a member of a class, a type or an object literal. */
export function memberName(node: ts.Node): string | undefined {
  const isMember = ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node);
  return isMember && node.name && ts.isIdentifier(node.name) ? node.name.text : undefined;
}

/** The member names that the language or the entry points' types mention, and every declaration that those reach. */
export function publicSurface(
  program: ts.Program,
  entries: string[],
): { names: Set<string>; declarations: Set<ts.Node> } {
  const checker = program.getTypeChecker();
  const names = new Set(["toJSON"]);
  const declarations = new Set<ts.Node>();
  const note = (node: ts.Node) => names.add(memberName(node) ?? "");
  const reach = (symbol: ts.Symbol | undefined) => {
    const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const declaration of target?.declarations ?? []) {
      if (!declaration.getSourceFile().isDeclarationFile) declarations.add(declaration);
    }
  };

  for (const file of program.getSourceFiles()) {
    if (file.isDeclarationFile) walk(file, note);
    const module = entries.includes(file.fileName) && checker.getSymbolAtLocation(file);
    if (module) checker.getExportsOfModule(module).forEach(reach);
  }
  for (const declaration of declarations) {
    walk(declaration, (node) => {
      // A body or an initialiser shows in the public type only if that type is inferred from it.
      const parent = node.parent as ts.Node & Partial<Record<"type" | "body" | "initializer", ts.Node>>;
      const isHidden =
        (node === parent.body || node === parent.initializer) &&
        (parent.type || ts.isConstructorDeclaration(parent));
      if (isPrivate(node) || isHidden) return false;
      note(node);
      // Such a member is left out of the published types, and so is what it mentions.
      if (ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "internal")) return false;
      if (ts.isIdentifier(node)) reach(checker.getSymbolAtLocation(node));
    });
  }
  return { names, declarations };
}
