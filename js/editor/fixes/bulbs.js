'use strict';

const { problemsOf } = require('../problems.js');
const { button, html, icon, named } = require('../ui/dom.js');
const { fixButton, identityOf } = require('../ui/finding-view.js');
const { byElement, Pins } = require('../ui/pins.js');

/** @import { Report } from '../../index' */
/** @import { Problem } from '../problems' */
/** @import { Elements } from '../diagram/elements' */
/** @import { Drawn, EventBus, Injector, Overlays } from '../host' */
/** @import { Popover } from '../ui/popover' */
/** @import { QuickFixes } from './quick-fixes' */

/**
 * Gives each element whose problem has a fix a light bulb that lists the fixes.
 *
 * @param {Elements} elements
 * @param {EventBus} eventBus
 * @param {QuickFixes} fixes
 * @param {Injector} injector
 * @param {Overlays} overlays
 * @param {Popover} popover
 */
function showBulbs(elements, eventBus, fixes, injector, overlays, popover) {

  /** @param {Problem[]} findings */
  function menu(findings) {
    const distinct = new Map(findings.flatMap(finding => fixes.getFixes(finding)).map(fix => [ identityOf(fix), fix ]));

    // The engine has ranked the fixes of one finding, and by more than this.
    const bestFirst = [ ...distinct.values() ].sort((a, b) => findings.length > 1 ? Number(b.makesSound ?? 0) - Number(a.makesSound ?? 0) : 0);

    return [ html('div', { class: 'soundness-finding' }, ...bestFirst.map(fix => fixButton(fix, injector))) ];
  }

  /**
   * @param {Drawn} element
   * @param {() => Problem[]} latest
   */
  function bulb(element, latest) {
    const name = `Fixes for ${elements.label(element.id)}`;

    return button(
      { 'class': 'soundness-pin soundness-bulb', 'aria-haspopup': 'dialog', ...named(name) },
      anchor => popover.toggle(anchor, name, menu(latest()), latest()),
      icon('bulb'));
  }

  const bulbs = new Pins(overlays, { type: 'soundness-bulb', side: 'right' }, bulb);

  eventBus.on('soundness.checked', (/** @type {{ report: Report | null }} */ { report }) => {
    const fixable = problemsOf(report).filter(finding => fixes.getFixes(finding).length);

    bulbs.show(byElement(fixable, elements));
  });
}

showBulbs.$inject = [ 'soundnessElements', 'eventBus', 'soundnessFixes', 'injector', 'overlays', 'soundnessPopover' ];

module.exports = { showBulbs };
