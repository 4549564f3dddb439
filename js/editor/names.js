'use strict';

/**
 * The words for an element within a sentence, made to stand on their own: a bare label loses its quotes.
 *
 * @param {string} mention such as `"Check order"` or `the gateway before "Pay"`
 */
function titleOf(mention) {
  const label = /^"([^"]*)"$/.exec(mention)?.[1];

  return label ?? mention.replace(/^(?:the )?(.)/, (_, first) => first.toUpperCase());
}

module.exports = { titleOf };
