'use strict';

const HELP = `Finds deadlocks, steps that run twice and dead activities in BPMN diagrams.

Usage:
  bpmn-soundness [options] <files, folders or globs>   check; - is standard input
  bpmn-soundness serve [options] [file]                start the editor page and POST /check
  bpmn-soundness install-modeler-plugin [folder]       install the Camunda Modeler plugin

Checking:
  --properties <names>     check only these, separated by commas: safeness,
                           option-to-complete, proper-completion, no-dead-activities
  --ignore <ids>           drop the findings on these elements
  --receivers <mode>       whether a receiver with no message flow waits forever:
                           auto (default), open (never) or closed (always)
  --max-states <number>    the work budget for each file
  --no-reduce              visit every state
  --no-fixes               do not look for fixes

Fixing:
  --fix                    apply the best fixes until nothing improves
  --diff                   show what --fix would change, and write nothing

Output:
  -f, --format <format>    text (default), json or sarif
  --stdin-filename <name>  what to call standard input
  --color, --no-color      default: colour on a terminal, unless NO_COLOR is set
  -h, --help               show this help
  -v, --version            show the version and the engine in use

Serving:
  --host <address>         default: loopback
  --port <number>          0 picks a free one

Exit status: 0 sound, 1 findings or unknown, 2 unusable input or call.
`;

module.exports = { HELP };
