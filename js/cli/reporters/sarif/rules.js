'use strict';

/** @import { RuleName } from '../../../index' */

/**
 * What code scanning shows of each rule. It follows no link, so the help has to stand alone.
 *
 * @type {Record<RuleName, { short: string, why: string, remedy: string }>}
 */
const RULE_TEXTS = {
  'safeness': {
    short: 'No sequence flow ever holds two tokens of one instance, so no step runs twice by accident.',
    why: 'Where parallel branches meet in an exclusive gateway or a task, everything after that runs once for each branch.',
    remedy: 'Join the branches with a parallel or inclusive gateway, or make the split exclusive.'
  },
  'option-to-complete': {
    short: 'Whatever has happened, every running instance can still end.',
    why: 'An instance that waits for a branch or a message that never comes, or is in a loop with no exit, runs forever.',
    remedy: 'Make the join match its split, send the message, or give the loop an exit.'
  },
  'proper-completion': {
    short: 'No end event is reached twice in one instance.',
    why: 'An end event that is reached twice shows that branches were not joined, and repeats what the event sends.',
    remedy: 'Join the branches before the end, or give each its own end event.'
  },
  'no-dead-activities': {
    short: 'Every activity runs in some execution.',
    why: 'An activity that is not connected, or lies behind a deadlock, never does its work.',
    remedy: 'Connect the activity, mend the fault before it, or remove it.'
  },
  'no-dead-branches': {
    short: 'Every flow out of a split is taken for some values.',
    why: 'A flow is never taken if its condition cannot hold, or an earlier flow takes all the values that it would.',
    remedy: 'Correct the condition, or put the narrower flow first.'
  },
  'complete-conditions': {
    short: 'A split has a flow for all values that it names.',
    why: 'Where no condition is true and there is no default flow, or a condition cannot be evaluated, the engine stops with an error.',
    remedy: 'Cover the missing values in a condition, or make one flow the default.'
  },
  'no-runaway-loops': {
    short: 'Every loop and every recursion can end.',
    why: 'A loop that neither waits nor changes what its exit asks for never ends, and nor does a process that always calls itself.',
    remedy: 'Write the variable that the exit asks for, let the loop wait, or add a path that skips the call.'
  },
  'resolvable-calls': {
    short: 'Every call activity can start the process that it names.',
    why: 'A call of a process that does not exist, or has no start event for a call, deploys and then fails in every instance that reaches it.',
    remedy: 'Correct the called id, or give the process a plain start event. Name processes that are deployed from elsewhere in the option "external".'
  },
  'no-uncaught-errors': {
    short: 'Every error that an end event throws is caught.',
    why: 'Camunda 7 takes an uncaught error for a plain end and lets the caller go on. Camunda 8 raises an incident.',
    remedy: 'Catch the code with a boundary event or an event subprocess, or make the end a plain one.'
  },
  'no-message-races': {
    short: 'A message finds exactly one receiver that waits for it.',
    why: 'A message that comes before its receiver waits, or fits two receivers, fails or goes to the wrong one.',
    remedy: 'Wait before the message can be sent, or give the receivers different message names or correlation keys.'
  },
  'no-engine-hangs': {
    short: 'A diagram that is sound by the standard also ends on its engine.',
    why: 'Camunda looks at an inclusive join only when a token arrives, and waits for any token with a path to it, so the join can wait forever.',
    remedy: 'Lead every branch to the join, or put the inclusive block in a subprocess.'
  }
};

/** @param {RuleName} rule */
function describeRule(rule) {
  const { short, why, remedy } = RULE_TEXTS[rule];
  const silencing = `To silence it, put the line "soundness-ignore: ${rule}" into the element's documentation.`;

  return {
    id: `soundness/${rule}`,
    name: rule,
    shortDescription: { text: short },
    fullDescription: { text: `${short} ${why}` },
    help: { text: [ why, remedy, silencing ].join('\n\n') }
  };
}

module.exports = { describeRule };
