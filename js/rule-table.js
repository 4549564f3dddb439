// The build writes this from native/engine/src/rules. It is committed, so that configs load with no engine.
'use strict';

module.exports = [
  {
    "name": "safeness",
    "level": "error",
    "summary": "No sequence flow ever holds two tokens of one instance, so no step runs twice by accident.",
    "why": "Where parallel branches meet in an exclusive gateway or a task, everything after that runs once for each branch.",
    "remedy": "Join the branches with a parallel or inclusive gateway, or make the split exclusive.",
    "property": "safeness",
    "projectKinds": [],
    "isOnlyAboutCalls": false
  },
  {
    "name": "option-to-complete",
    "level": "error",
    "summary": "Whatever has happened, every running instance can still end.",
    "why": "An instance that waits for a branch or a message that never comes, or is in a loop with no exit, runs forever.",
    "remedy": "Make the join match its split, send the message, or give the loop an exit.",
    "property": "option-to-complete",
    "projectKinds": [],
    "isOnlyAboutCalls": false
  },
  {
    "name": "proper-completion",
    "level": "warn",
    "summary": "No end event is reached twice in one instance.",
    "why": "An end event that is reached twice shows that branches were not joined, and repeats what the event sends.",
    "remedy": "Join the branches before the end, or give each its own end event.",
    "property": "proper-completion",
    "projectKinds": [],
    "isOnlyAboutCalls": false
  },
  {
    "name": "no-dead-activities",
    "level": "error",
    "summary": "Every activity runs in some execution.",
    "why": "An activity that is not connected, or lies behind a deadlock, never does its work.",
    "remedy": "Connect the activity, mend the fault before it, or remove it.",
    "property": "no-dead-activities",
    "projectKinds": [],
    "isOnlyAboutCalls": false
  },
  {
    "name": "no-dead-branches",
    "level": "warn",
    "summary": "Every flow out of a split is taken for some values.",
    "why": "A flow is never taken if its condition cannot hold, or an earlier flow takes all the values that it would.",
    "remedy": "Correct the condition, or put the narrower flow first.",
    "property": null,
    "projectKinds": [],
    "isOnlyAboutCalls": false
  },
  {
    "name": "complete-conditions",
    "level": "warn",
    "summary": "A split has a flow for all values that it names.",
    "why": "Where no condition is true and there is no default flow, or a condition cannot be evaluated, the engine stops with an error.",
    "remedy": "Cover the missing values in a condition, or make one flow the default.",
    "property": null,
    "projectKinds": [],
    "isOnlyAboutCalls": false
  },
  {
    "name": "no-runaway-loops",
    "level": "warn",
    "summary": "Every loop and every recursion can end.",
    "why": "A loop that neither waits nor changes what its exit asks for never ends, and nor does a process that always calls itself.",
    "remedy": "Write the variable that the exit asks for, let the loop wait, or add a path that skips the call.",
    "property": null,
    "projectKinds": [
      "endless-recursion",
      "repeating-call"
    ],
    "isOnlyAboutCalls": false
  },
  {
    "name": "resolvable-calls",
    "level": "warn",
    "summary": "Every call activity can start the process that it names.",
    "why": "A call of a process that does not exist, or has no start event for a call, deploys and then fails in every instance that reaches it.",
    "remedy": "Correct the called id, or give the process a plain start event. Name processes that are deployed from elsewhere in the option \"external\".",
    "property": null,
    "projectKinds": [
      "no-start-for-call",
      "not-executable",
      "unknown-process"
    ],
    "isOnlyAboutCalls": true
  },
  {
    "name": "no-uncaught-errors",
    "level": "warn",
    "summary": "Every error that an end event throws is caught.",
    "why": "Camunda 7 takes an uncaught error for a plain end and lets the caller go on. Camunda 8 raises an incident.",
    "remedy": "Catch the code with a boundary event or an event subprocess, or make the end a plain one.",
    "property": null,
    "projectKinds": [
      "uncaught-error"
    ],
    "isOnlyAboutCalls": true
  },
  {
    "name": "no-message-races",
    "level": "warn",
    "summary": "A message finds exactly one receiver that waits for it.",
    "why": "A message that comes before its receiver waits, or fits two receivers, fails or goes to the wrong one.",
    "remedy": "Wait before the message can be sent, or give the receivers different message names or correlation keys.",
    "property": null,
    "projectKinds": [],
    "isOnlyAboutCalls": false
  },
  {
    "name": "no-engine-hangs",
    "level": "warn",
    "summary": "A diagram that is sound by the standard also ends on its engine.",
    "why": "Camunda looks at an inclusive join only when a token arrives, and waits for any token with a path to it, so the join can wait forever. A signal is lost unless its catch listens already.",
    "remedy": "Lead every branch to the join, put the inclusive block in a subprocess, or listen before the signal is thrown.",
    "property": null,
    "projectKinds": [],
    "isOnlyAboutCalls": false
  },
  {
    "name": "no-ineffective-elements",
    "level": "warn",
    "summary": "What is drawn can act on its engine.",
    "why": "The engine deploys some events, conditions and scripts, and then never uses them. Readers rely on a timeout or a check that does not exist.",
    "remedy": "Change the element so that it can act, or remove it.",
    "property": null,
    "projectKinds": [],
    "isOnlyAboutCalls": false
  },
  {
    "name": "consistent-variable-names",
    "level": "warn",
    "summary": "A variable has one spelling.",
    "why": "A misspelt name is another variable. What reads it finds nothing, and what is written to it is lost.",
    "remedy": "Correct the name.",
    "property": null,
    "projectKinds": [
      "misspelt-name"
    ],
    "isOnlyAboutCalls": true
  },
  {
    "name": "no-unset-variables",
    "level": "warn",
    "summary": "A variable is set before it is read.",
    "why": "An expression that names an unset variable throws. A called process has only the variables that its call passes.",
    "remedy": "Pass the variable in the call, or test it at a gateway after the activity that maps it.",
    "property": null,
    "projectKinds": [
      "not-passed"
    ],
    "isOnlyAboutCalls": false
  },
  {
    "name": "no-lost-writes",
    "level": "warn",
    "summary": "A value that is written reaches those who read it.",
    "why": "A write to a local copy is gone when its activity ends. A write to a shared variable is overwritten by the next branch or instance.",
    "remedy": "Map the local value out, or give each branch or instance a variable of its own.",
    "property": null,
    "projectKinds": [],
    "isOnlyAboutCalls": false
  }
];
