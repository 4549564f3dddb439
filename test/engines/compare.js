// Compares what the engine does with what the checker says, both ways.
const { checkProject } = require('../..');
const { explore } = require('./explore.js');
const { replay } = require('./replay.js');
const { deploy } = require('./states.js');

const HANGS = [ 'join', 'signal', 'condition', 'wait' ];

/** The kinds of failure that a report of each rule accounts for. */
const COVERS = {
  'option-to-complete': [ ...HANGS, 'runaway' ],
  'safeness': HANGS,
  'no-engine-hangs': [ ...HANGS, 'async-leave' ],
  'no-uncaught-errors': [ ...HANGS, 'uncaught-error' ],
  'no-runaway-loops': [ 'runaway' ],
  'complete-conditions': [ 'no-flow', 'no-boolean' ],
  'no-message-races': [ 'message', 'message-between-instances' ],
  'resolvable-calls': [ 'unknown-process' ],
  'no-unset-variables': [ 'unset-variable' ]
};

// No rule promises to report these.
const UNCOVERED = [ 'loop-that-waits', 'message-between-instances', 'unset-variable' ];

// These claim a failure, and may have no trace that the engine can be held to.
const claimsFailure = ({ rule, kind }) => [ 'missed-signal', 'blocked-instance', 'failing-job' ].includes(kind)
  || [ 'complete-conditions', 'no-runaway-loops', 'no-unset-variables' ].includes(rule);

function reportsOn(files, platform) {
  const { files: checked, errors } = checkProject(files, { fixes: false, gaps: 'all', platform });

  for (const [ file, { message } ] of Object.entries(errors)) throw new Error(`${file}: ${message}`);

  return Object.entries(checked).flatMap(([ file, { findings, hazards, undecided, undecidedHazards } ]) => [
    ...findings, ...hazards, ...[ ...undecided, ...undecidedHazards ].map(report => ({ ...report, kind: 'undecided' }))
  ].map(report => ({ ...report, file, rule: report.rule ?? report.property })));
}

/** Gives the engine's result with the checker's `reports`, the `differences`, and `notes` on what is no difference. */
async function compare(engine, files, budget) {
  const states = await deploy(engine, files);
  const result = await explore(states, budget);
  const reports = reportsOn(files, engine.platform);
  const faults = reports.filter(({ rule }) => COVERS[rule]);
  const differences = [];
  const notes = result.complete ? [] : [ 'cut-short' ];

  for (const { kind } of result.failures) {
    if (faults.some(({ rule }) => COVERS[rule].includes(kind))) notes.push(`reported:${kind}`);
    else if (UNCOVERED.includes(kind)) notes.push(`uncovered:${kind}`);
    else if (faults.length && kind !== 'refused') notes.push(`behind-another-report:${kind}`);
    else differences.push(`silent:${kind}`);
  }

  for (const report of states.refusal ? [] : faults) {
    if (!report.property && report.trace?.length) {
      const verdict = await replay(states, report.file, report, COVERS[report.rule]);

      ([ 'fails', 'undecided' ].includes(verdict) ? notes : differences).push(`trace-${verdict}:${report.kind}`);
    } else if (claimsFailure(report) && report.kind !== 'undecided' && result.complete && !result.failures.length) {
      differences.push(`false-alarm:${report.kind}`);
    }
  }

  return { ...result, reports, differences: [ ...new Set(differences) ].sort(), notes: [ ...new Set(notes) ] };
}

module.exports = { compare };
