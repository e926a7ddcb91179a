// An ESLint rule: no file may lead back to itself through its imports, and no two folders may import each other.
// The usual plugins skip imports of types and know nothing of folders.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

function resolveImport(file, name) {
  if (!name.startsWith('.')) return undefined;
  const base = resolve(dirname(file), name);
  return [`${base}.ts`, join(base, 'index.ts'), base].find(
    (path) => existsSync(path) && statSync(path).isFile(),
  );
}

function readImports(root) {
  const files = readdirSync(root, { recursive: true }).filter((name) => /\.(ts|vue)$/.test(name));
  return new Map(
    files.map((name) => {
      const file = join(root, name);
      const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
      return [file, importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName) ?? [])];
    }),
  );
}

/** The two sibling folders between which an import passes, if it does. */
function crossing(from, to) {
  const [a, b] = [from, to].map((file) => dirname(file).split(sep));
  const depth = a.findIndex((part, i) => part !== b[i]);
  return depth < 0 || depth >= b.length
    ? undefined
    : [a, b].map((parts) => parts.slice(0, depth + 1).join(sep));
}

function reaches(imports, from, goal, seen = new Set([from])) {
  return (
    from === goal ||
    (imports.get(from) ?? []).some((next) => !seen.has(next) && reaches(imports, next, goal, seen.add(next)))
  );
}

export function noImportCycles(root) {
  const imports = readImports(root);
  const crossings = new Map();
  for (const [file, targets] of imports)
    for (const target of targets) crossings.set(crossing(file, target)?.join(), file);
  const create = (context) => {
    const check = ({ source }) => {
      const target = typeof source?.value === 'string' && resolveImport(context.filename, source.value);
      if (!target) return;
      const folders = crossing(context.filename, target);
      const back = folders && crossings.get(folders.toReversed().join());
      if (reaches(imports, target, context.filename))
        context.report({ node: source, message: 'This import leads back to this file.' });
      else if (back)
        context.report({
          node: source,
          message: `That folder imports this one, in ${relative(root, back)}.`,
        });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  };
  return { create };
}
