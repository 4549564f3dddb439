// The build writes this from native/engine/src/rules. It is committed, so that configs load with no engine.
export type Property =
  | 'safeness'
  | 'option-to-complete'
  | 'proper-completion'
  | 'no-dead-activities';
export type HazardRule =
  | 'no-dead-branches'
  | 'complete-conditions'
  | 'no-runaway-loops'
  | 'resolvable-calls'
  | 'no-uncaught-errors'
  | 'no-message-races'
  | 'no-engine-hangs'
  | 'no-ineffective-elements'
  | 'consistent-variable-names'
  | 'no-unset-variables'
  | 'no-lost-writes';
