import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { placeholdersOf } from './icu.js';

/** The tags that `rich` fills by itself. */
const PLAIN_TAGS = new Set(['code', 'em', 'kbd', 'strong']);

/** These define the functions, and so pass phrases on. */
const MACHINERY = /^src\/(i18n\/|ui\/state\/language\.ts$)/;

/**
 * Every phrase under `root`/src, in the order of the source, and what is wrong with any. A phrase's kind is `icu`,
 * `rich` (ICU with tags) or `plain` (not ICU, such as a plugin's description).
 * @param {string} root
 */
export function gather(root) {
  /** @type {Map<string, 'icu' | 'rich' | 'plain'>} */
  const phrases = new Map();
  /** @type {string[]} */
  const problems = [];
  const paths = readdirSync(join(root, 'src'), { recursive: true }).map((name) => `src/${name.replaceAll('\\', '/')}`);
  for (const path of paths.filter((path) => /\.tsx?$/.test(path) && !MACHINERY.test(path)).sort()) {
    const file = ts.createSourceFile(path, readFileSync(join(root, path), 'utf8'), ts.ScriptTarget.Latest, true);
    const visit = (node) => {
      try {
        for (const [phrase, kind] of phrasesAt(node, path))
          if (phrases.get(phrase) !== 'rich') phrases.set(phrase, kind);
      } catch (cause) {
        problems.push(`${path}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}: ${cause.message}`);
      }
      ts.forEachChild(node, visit);
    };
    visit(file);
  }
  return { phrases, problems };
}

function phrasesAt(node, path) {
  if (path.startsWith('src/plugins/builtin/') && isDescription(node))
    return [[literal(node.initializer, 'description'), 'plain']];
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return [];
  const name = node.expression.text;
  if (name === 'plainPhrase') return [[literal(node.arguments[0], 'phrase'), 'plain']];
  if (name !== 'msg' && !(path.startsWith('src/ui/') && ['t', 'rich', 'phrase'].includes(name))) return [];

  const [text, values] = node.arguments.slice(name === 'msg' ? 1 : 0);
  if (name === 'msg' && !/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(literal(node.arguments[0], 'code')))
    throw new Error('A code is lower-case words with hyphens between them.');
  if (name === 't' && text && mayBeMarked(text)) return [];
  const phrase = literal(text, 'phrase');
  const kind = name === 'rich' ? 'rich' : 'icu';
  const placeholders = placeholdersOf(phrase, kind);
  // A marked phrase is given its values where it is shown.
  if (name !== 'phrase') checkValues(phrase, placeholders, namesIn(values));
  return [[phrase, kind]];
}

/** The `description` in a manifest, or the `summary` of a template function. */
function isDescription(node) {
  if (!ts.isPropertyAssignment(node)) return false;
  const beside = (name) => node.parent.properties.some((member) => member.name?.text === name);
  return node.name.text === 'description' ? beside('version') : node.name.text === 'summary' && beside('call');
}

/** A name or a member can hold what `phrase()` marked. Anything that builds text cannot. */
function mayBeMarked(node) {
  if (ts.isNonNullExpression(node) || ts.isParenthesizedExpression(node)) return mayBeMarked(node.expression);
  return ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

function literal(node, what) {
  if (node && ts.isStringLiteralLike(node)) return node.text;
  // A long phrase may be broken over lines.
  if (node && ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
    return literal(node.left, what) + literal(node.right, what);
  throw new Error(`The ${what} must be a literal, so that it can be gathered.`);
}

function namesIn(values) {
  if (!values) return [];
  if (!ts.isObjectLiteralExpression(values) || values.properties.some(({ name }) => name?.text === undefined))
    throw new Error('The values must be an object that names each one, so that they can be checked.');
  return values.properties.map(({ name }) => name.text);
}

function checkValues(phrase, { values, tags }, given) {
  const wanted = [...values, ...[...tags].filter((tag) => !PLAIN_TAGS.has(tag))];
  const lacking = wanted.find((name) => !given.includes(name));
  if (lacking) throw new Error(`The placeholder ${lacking} has no value: ${phrase}`);
  const spare = given.find((name) => !values.has(name) && !tags.has(name));
  if (!spare) return;
  const hint = phrase.includes("'{") ? ` In ICU, '{x}' is quoted text: write ''{x}''.` : '';
  throw new Error(`The value ${spare} has no placeholder: ${phrase}${hint}`);
}
