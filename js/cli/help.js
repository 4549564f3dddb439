'use strict';

const { HAZARD_RULES, PROPERTIES } = require('../rule-names.js');

/** @param {string[]} names */
const listed = names => `${names.join(', ')} `.replace(/(.{1,62}) /g, `\n${' '.repeat(27)}$1`);

const HELP = `Finds deadlocks, steps that run twice and dead activities in BPMN diagrams, and warns of
conditions, calls, errors and messages that fail on an engine.

Usage:
  bpmn-soundness [options] <files, folders or globs>   check; - is standard input
  bpmn-soundness serve [options] [file]                start the editor page and POST /check
  bpmn-soundness install-modeler-plugin [folder]       install the Camunda Modeler plugin

Checking:
  --properties <names>     check only these, separated by commas:${listed(PROPERTIES)}
  --hazards <names>        warn only of these:${listed(HAZARD_RULES)}
  --no-hazards             warn of none
  --strict                 warnings fail the run too
  -c, --config <file>      take rules, levels and options from a .bpmnlintrc
  --platform <name>        auto (default), camunda7, camunda8, flowable, activiti or none
  --ignore <ids>           drop the findings and hazards on these elements
  --receivers <mode>       whether a receiver with no message flow waits forever:
                           auto (default), open (never) or closed (always)
    --gaps <mode>            the values that conditions must cover: named (default) or all
  --changing <names>       variables that code may change between two gateways;
                           * is any text
  --max-states <number>    the work budget for each file
  --no-reduce              visit every state
  --no-fixes               do not look for fixes

Old faults (soundness-baseline.json, in the working directory):
  --update-baseline        accept today's reports, and drop those that are gone
  --no-baseline            show the accepted reports too

Projects (a folder is one):
  --project <glob>         the files that are deployed together; a folder will do
  --external <ids>         processes that are deployed from elsewhere; * is any text

Fixing:
  --fix                    apply the best fixes until nothing improves
  --diff                   show what --fix would change, and write nothing
  --unsafe-fixes           also apply fixes that change what an engine runs

Output:
  -f, --format <format>    text (default), json or sarif
  --stdin-filename <name>  what to call standard input
  --color, --no-color      default: colour on a terminal, unless NO_COLOR is set
  -h, --help               show this help
  -v, --version            show the version and the engine in use

Serving:
  --host <address>         default: loopback
  --port <number>          0 picks a free one

soundness.json, in the working directory, gives options to all rules. Flags win over it.

Exit status: 0 no errors, 1 findings or unknown (with --config, of rules set to error),
             2 unusable input or call.
`;

module.exports = { HELP };
