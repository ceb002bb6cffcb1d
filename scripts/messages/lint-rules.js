// ESLint selectors that keep text translatable, for `no-restricted-syntax`.

const WORD = '/[A-Za-z]{2}/';
const SHOWN =
  '/^(title|label|alt|placeholder|hint|summary|error|action|aria-(label|description|valuetext|roledescription))$/';

/** Selectors for English that `holder` shows: by itself, or as one side of a condition. */
function englishIn(holder) {
  const branch = ':matches(ConditionalExpression, LogicalExpression)';
  return ['', `${branch} > `, `${branch} > ${branch} > `].flatMap((between) => [
    `${holder} > ${between}Literal[raw=/^['"]/][value=${WORD}]`,
    `${holder} > ${between}TemplateLiteral > TemplateElement[value.raw=${WORD}]`,
  ]);
}

/** What is typed into Chard or a shell is the same in every language. */
const PROSE = ':matches(JSXFragment, JSXElement:not([openingElement.name.name=/^(code|kbd|pre|samp)$/]))';

export const BARE_ENGLISH = [
  `${PROSE} > JSXText[value=${WORD}]`,
  ...englishIn(`${PROSE} > JSXExpressionContainer`),
  `JSXAttribute[name.name=${SHOWN}] > Literal[value=${WORD}]`,
  ...englishIn(`JSXAttribute[name.name=${SHOWN}] > JSXExpressionContainer`),
  ...englishIn('CallExpression[callee.name="toast"]'),
].map((selector) => ({ selector, message: 'Text that is shown goes through t() or rich(): see docs/translating.md.' }));

const prose = (at) => `:matches([${at}.property.name="message"], [${at}.callee.name=/^(messageOf|englishOf)$/])`;
const SEARCH = '/^(includes|startsWith|endsWith|indexOf|match|matchAll|search|replace|replaceAll|split)$/';
const COMPARISON = 'BinaryExpression[operator=/^[!=]==?$/]';
const fixed = (at) => `:matches([${at}.type=/Literal$/], [${at}.name=/^[A-Z_]+$/])`;

export const READING_PROSE = [
  `${COMPARISON}${prose('left')}${fixed('right')}`,
  `${COMPARISON}${prose('right')}${fixed('left')}`,
  `SwitchStatement${prose('discriminant')}`,
  `CallExpression[callee.property.name=${SEARCH}]${prose('callee.object')}`,
  `CallExpression[callee.property.name=/^(test|exec)$/]${prose('arguments.0')}`,
].map((selector) => ({ selector, message: 'Logic reads the code of a message, never its prose.' }));
