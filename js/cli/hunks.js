'use strict';

const { diffArrays } = require('diff');

const CONTEXT = 3;

/**
 * The hunks of a unified diff.
 *
 * @param {string} before
 * @param {string} after
 * @returns {string}
 */
function formatHunks(before, after) {
  const lines = markedLines(before.split(/(?<=\n)/), after.split(/(?<=\n)/));
  const shown = lines.map((_, index) => lines.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(line => line[0] !== ' '));
  let [ text, oldLine, newLine ] = [ '', 1, 1 ];

  for (let start = 0, end = 0; start < lines.length; start = end) {
    while (shown[end] === shown[start]) {
      end++;
    }

    const run = lines.slice(start, end);
    const [ oldCount, newCount ] = [ '+', '-' ].map(other => run.filter(line => line[0] !== other).length);

    if (shown[start]) {
      text += `@@ -${oldLine},${oldCount} +${newLine},${newCount} @@\n`;
      text += run.map(line => line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`).join('');
    }

    oldLine += oldCount;
    newLine += newCount;
  }

  return text;
}

/**
 * Every line behind its mark: a space, `-` or `+`.
 *
 * Diffing takes time quadratic in the number of changes, and making room for a gateway can move every shape. So the
 * files are first paired up at their unchanged lines with an id, and only the stretches between those are diffed.
 *
 * @param {string[]} before
 * @param {string[]} after
 * @returns {string[]}
 */
function markedLines(before, after) {
  const placeAfter = new Map(after.map((line, index) => [ line, index ]));
  const stretches = [];
  let [ oldStart, newStart ] = [ 0, 0 ];

  before.forEach((line, oldEnd) => {
    const newEnd = /\sid\s*=/.test(line) && placeAfter.get(line) || 0;

    if (newEnd > newStart) {
      stretches.push(diffArrays(before.slice(oldStart, oldEnd), after.slice(newStart, newEnd)));
      [ oldStart, newStart ] = [ oldEnd, newEnd ];
    }
  });

  stretches.push(diffArrays(before.slice(oldStart), after.slice(newStart)));

  return stretches.flat().flatMap(({ value, added, removed }) => value.map(line => (added ? '+' : removed ? '-' : ' ') + line));
}

module.exports = { formatHunks };
