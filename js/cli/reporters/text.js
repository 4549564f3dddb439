'use strict';

const { nameOf } = require('../../format/elements.js');
const { describeLimits } = require('../../format/limits.js');
const { palette } = require('../../format/palette.js');
const { counted, oneLine, printable } = require('../../format/printable.js');
const { formatPosition, formatReport } = require('../../format/text.js');
const { levelsOf } = require('../settings.js');

/** @typedef {import('../../format/palette.js').Palette} Palette */

/**
 * With `--diff`, standard output carries only the diff, so that it can be piped to `git apply`.
 *
 * @type {import('../check-files.js').ReporterFactory}
 */
function textReporter({ mode, color: forced }, settings, stdout, stderr) {
  const output = mode === 'diff' ? stderr : stdout;
  const color = forced ?? output.wantsColor;
  const paint = palette(color);

  return {
    async add(outcome) {
      if ('error' in outcome) {
        return stderr.write(formatFailure(outcome, palette(forced ?? stderr.wantsColor)));
      }

      const { file, report, elements, others, applied, diff } = outcome;
      const changes = applied
        .map(({ title, safety }) =>
          `${paint.bold(printable(file))}: ${paint.green(mode === 'fix' ? 'fixed' : 'would fix')}: ${oneLine(title)}${safety === 'unsafe' ? ` ${paint.yellow('(unsafe)')}` : ''}`)
        .join('\n');
      const findings = formatReport(report, { file, elements, others, levelOf: levelsOf(settings), color });
      const blocks = [ ...mode === 'fix' ? [ changes, findings ] : [ findings, changes ], formatBounds(outcome, paint) ];

      await output.write(blocks.filter(Boolean).map(block => `${block}\n\n`).join(''));
      await stdout.write(formatDiff(diff, palette(forced ?? stdout.wantsColor)));
    },

    finish: tally => output.write(`${summarise(tally, mode, paint)}\n`)
  };
}

/**
 * @param {{ file: string, error: import('../../index.js').Failure }} outcome
 * @param {Palette} paint
 */
function formatFailure({ file, error }, paint) {
  return `${paint.bold(formatPosition(file, error))}: ${paint.red('error')}: ${oneLine(error.message)} ${paint.dim(`[${error.code}]`)}\n`;
}

/**
 * Says so when "sound" only means "sound within the bounds".
 *
 * @param {import('../examine.js').Checked} outcome
 * @param {Palette} paint
 */
function formatBounds({ file, report: { sound, boundsReached }, elements }, paint) {
  if (!sound || !boundsReached.length) {
    return '';
  }

  const others = boundsReached.length > 1 ? ` and ${counted(boundsReached.length - 1, 'other element')}` : '';

  return `${paint.bold(printable(file))}: ${paint.cyan('notice')}: Checked up to a bound, as work can pile up at ${nameOf(elements, boundsReached[0])}${others}`;
}

/**
 * @param {string} diff
 * @param {Palette} paint
 */
function formatDiff(diff, paint) {

  /** @type {Record<string, (text: string) => string>} */
  const styles = { '+': paint.green, '-': paint.red, '@': paint.cyan };

  return diff.replace(/(?!\r\n)[^\n]+?(?=\r?\n)/g, line => (styles[line[0]] ?? String)(printable(line, '\t')));
}

/**
 * @param {import('../tally.js').Tally} tally
 * @param {import('../arguments.js').Call['mode']} mode
 * @param {Palette} paint
 */
function summarise(tally, mode, paint) {
  const { checked, unusable, sound, findings, hazards, warnings, unknown, ignored, fixes, fixedFiles, fixable, onlyUnsafelyFixable: unsafe } = tally;
  const [ hidden, stale ] = [ tally.baseline.hidden, tally.baseline.stale().length ];
  const verdict = [
    findings && paint.red(counted(findings, 'finding')),
    unknown && paint.yellow(`${unknown} unknown`),
    !findings && !unknown && (sound || !warnings) && paint.green(sound && !ignored ? 'sound' : hidden ? 'no new findings' : 'no findings'),
    hazards && paint.red(counted(hazards, 'hazard')),
    warnings && paint.yellow(counted(warnings, 'warning')),
    tally.unknownHazards && paint.yellow(`${counted(tally.unknownHazards, 'hazard check')} not decided`),
    ignored && `${ignored} ignored`
  ].filter(Boolean).join(', ');

  return [
    fixes && `${mode === 'fix' ? 'Applied' : 'Would apply'} ${counted(fixes, 'fix', 'fixes')} to ${counted(fixedFiles, 'file')}.`,
    checked && `Checked ${counted(checked, 'file')}: ${verdict}.`,
    !findings && tally.limits.size && `Limits: ${describeLimits([ ...tally.limits ])}.`,
    hidden + stale && `The baseline hides ${counted(hidden, 'report')} and has ${counted(stale, 'stale entry', 'stale entries')}.`,
    unusable && paint.red(`${counted(unusable, 'input')} failed.`),
    mode === 'check' && fixable && `${fixable} can be fixed with --fix; --diff shows how.`,
    unsafe && `${mode === 'check' ? `${unsafe} can be fixed` : `Left ${counted(unsafe, 'finding')} that can be fixed`} only with --fix --unsafe-fixes.`
  ].filter(Boolean).join(' ');
}

module.exports = { textReporter };
