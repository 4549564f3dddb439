'use strict';

const { Checker } = require('./check/checker.js');
const { Elements } = require('./diagram/elements.js');
const { showBulbs } = require('./fixes/bulbs.js');
const { rememberUndrawnLayout } = require('./fixes/undrawn.js');
const { QuickFixes } = require('./fixes/quick-fixes.js');
const { markProblems } = require('./markers.js');
const { Playback } = require('./playback/playback.js');
const { Summary } = require('./summary/summary.js');
const { Popover } = require('./ui/popover.js');

const helpers = {
  soundnessElements: [ 'type', Elements ],
  soundnessPopover: [ 'type', Popover ]
};

const checkModule = {
  __init__: [ 'soundness' ],
  soundness: [ 'type', Checker ]
};

const overlaysModule = {
  __depends__: [ checkModule, helpers ],
  __init__: [ markProblems ]
};

const summaryModule = {
  __depends__: [ checkModule, helpers ],
  __init__: [ 'soundnessSummary' ],
  soundnessSummary: [ 'type', Summary ]
};

const playbackModule = {
  __depends__: [ helpers ],
  __init__: [ 'soundnessPlayback' ],
  soundnessPlayback: [ 'type', Playback ]
};

const fixesModule = {
  __depends__: [ checkModule, helpers ],
  __init__: [ 'soundnessFixes', showBulbs, rememberUndrawnLayout ],
  soundnessFixes: [ 'type', QuickFixes ]
};

const soundnessModule = {
  __depends__: [ overlaysModule, fixesModule, playbackModule, summaryModule ]
};

module.exports = { checkModule, fixesModule, overlaysModule, playbackModule, soundnessModule, summaryModule };
