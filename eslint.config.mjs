import js from '@eslint/js';
import stylistic from '@stylistic/eslint-plugin';
import globals from 'globals';

export default [
  { ignores: [ 'dist/', '**/target/', 'js/rule-table.js' ] },
  js.configs.recommended,
  {
    plugins: { '@stylistic': stylistic },
    languageOptions: { globals: globals.node },
    rules: {
      'eqeqeq': [ 'error', 'smart' ],
      'no-var': 'error',
      'prefer-const': 'error',
      '@stylistic/array-bracket-spacing': [ 'error', 'always' ],
      '@stylistic/eol-last': 'error',
      '@stylistic/indent': [ 'error', 2 ],
      '@stylistic/no-trailing-spaces': 'error',
      '@stylistic/object-curly-spacing': [ 'error', 'always' ],
      '@stylistic/quotes': [ 'error', 'single', { avoidEscape: true } ],
      '@stylistic/semi': 'error'
    }
  },
  {
    files: [ 'js/{editor,modeler-plugin,page}/**', 'test/browser/**' ],
    languageOptions: { globals: globals.browser }
  }
];
