// The package's types as lines, each a path that a program can follow from an export:
//   `.name` is a member, `[]` an element, `(0)` a first argument, `()` a result,
//   ` = "move"` or ` = string` a value that it can have, and ` takes 1` how few arguments will do.
import ts from 'typescript';

const { TypeFlags } = ts;
const PLAIN = TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike | TypeFlags.Null;

/** @returns All the `lines` of a declaration file, and whether it still `has` a line that was recorded before. */
export function typeSurface(entry) {
  const program = ts.createProgram([entry], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const isOwn = (node) => {
    const file = node.getSourceFile();
    return !program.isSourceFileDefaultLibrary(file) && !program.isSourceFileFromExternalLibrary(file);
  };

  const roots = new Map(
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))).map((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isValue = symbol.flags & ts.SymbolFlags.Value;
      return [exported.name, isValue ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol)];
    }),
  );

  /** The alternatives of a type, with promises and type parameters seen through. */
  function alternatives(given) {
    const type = given.flags & TypeFlags.Instantiable ? checker.getBaseConstraintOfType(given) : given;
    if (!type) return [];
    if (type.isUnion()) return type.types.flatMap(alternatives);
    return type.symbol?.name === 'Promise' ? alternatives(checker.getTypeArguments(type)[0]) : [type];
  }

  /** One step on from a type, as pairs of the step's text and where it leads, if anywhere. */
  function* stepsOf(type) {
    if (type.flags & PLAIN) return yield [` = ${checker.typeToString(type)}`];
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return;
    const element = type.getNumberIndexType() ?? type.getStringIndexType();
    if (element) yield ['[]', element];
    if (checker.isTupleType(type)) return;
    for (const member of type.getProperties()) {
      const isPublic = (node) => !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
      if ((member.declarations ?? []).every((node) => isOwn(node) && isPublic(node))) {
        yield [`.${member.name}`, checker.getTypeOfSymbol(member)];
      }
    }
    for (const signature of type.getCallSignatures()) {
      yield [` takes ${signature.minArgumentCount}`];
      for (const [n, parameter] of signature.parameters.entries()) yield [`(${n})`, checker.getTypeOfSymbol(parameter)];
      yield ['()', signature.getReturnType()];
    }
  }

  // Breadth first, so that each type is spelt out once, under its shortest path.
  const lines = new Set();
  const seen = new Set();
  const queue = [...roots].sort(([a], [b]) => (a < b ? -1 : 1));
  for (const [path, whole] of queue) {
    lines.add(path);
    for (const type of alternatives(whole)) {
      if (seen.has(type)) continue;
      if (!(type.flags & PLAIN) && !checker.isArrayLikeType(type)) seen.add(type);
      for (const [step, next] of stepsOf(type)) {
        if (!next) lines.add(path + step);
        else if (!path.endsWith('[][]') || step !== '[]') queue.push([path + step, next]);
      }
    }
  }

  function has(line) {
    const [root, ...steps] = line.match(/^\w+| (=|takes) .*|\.[^.([ ]+|\[\]|\(\d*\)/g);
    const fits = (offered, wanted) =>
      offered === wanted || (offered.startsWith(' takes') && wanted.startsWith(' takes') && offered < wanted);
    let types = roots.has(root) ? [roots.get(root)] : [];
    for (const wanted of steps) {
      const offered = types.flatMap(alternatives).flatMap((type) => [...stepsOf(type)]);
      types = offered.filter(([step]) => fits(step, wanted)).map(([, next]) => next);
    }
    return types.length > 0;
  }

  return { lines: [...lines], has };
}
