'use strict';

/**
 * What code scanning shows of a rule. It follows no link, so the help has to stand alone.
 *
 * @param {import('../../../rule-names.js').Description} description
 */
function describeRule({ name: rule, summary, why, remedy }) {
  const silencing = `To silence it, put the line "soundness-ignore: ${rule}" into the element's documentation.`;

  return {
    id: `soundness/${rule}`,
    name: rule,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary} ${why}` },
    help: { text: [ why, remedy, silencing ].join('\n\n') }
  };
}

module.exports = { describeRule };
