'use strict';

const { inBackground } = require('../editor/check/background.js');
const { counted } = require('../editor/ui/dom.js');
const { decode } = require('../format/decode.js');

/** @import Modeler from 'bpmn-js/lib/Modeler' */
/** @import { Checker, Setup } from '../editor/check/checker' */
/** @import { Canvas } from '../editor/host' */

/** Room for the palette on the left, and for badges and labels all round. */
const PADDING = { left: 130, right: 30, vertical: 40 };

/** The diagram that is open on the page: its name, and whether it has changes that were not downloaded. */
class Workspace {
  name = '';
  #saved = '';
  #isChanged = false;
  #modeler;

  /** @param {Modeler} modeler */
  constructor(modeler) {
    this.#modeler = modeler;

    modeler.on('commandStack.changed', () => {
      this.#isChanged = true;
    });
  }

  /** Whether there has been an edit since the diagram was opened or downloaded. */
  get isChanged() {
    return this.#isChanged;
  }

  /**
   * Opens a file in place of the diagram. If it cannot be shown, this throws and the diagram stays.
   *
   * @param {string} name
   * @param {Uint8Array} bytes
   * @param {Setup} setup what to check it with
   * @returns {Promise<string | undefined>} what the user should know about the result
   */
  async open(name, bytes, setup) {

    // The engine's errors name the cause and the place.
    await inBackground('locate', bytes);

    const xml = decode(bytes).trimStart();
    const { rootElement } = await /** @type {any} */ (this.#modeler.get('moddle')).fromXML(xml, 'bpmn:Definitions');

    if (!rootElement.diagrams?.[0]?.plane) {
      throw new Error('It has no layout to draw. The bpmn-soundness command can still check it.');
    }

    const before = this.name && await this.#toXml();

    if (this.#isChanged && before !== this.#saved && !confirm(`Discard your changes to ${this.name}?`)) {
      return undefined;
    }

    const { warnings } = await this.#modeler.importXML(xml).catch(async error => {
      await (before && this.#modeler.importXML(before));

      throw error;
    });

    /** @type {Checker} */ (this.#modeler.get('soundness')).configure(setup);
    this.name = name;
    this.#markSaved(await this.#toXml());
    this.fit();

    return warnings.length ? `${name} opened with ${counted(warnings.length, 'warning')}. What could not be read or drawn may be missing from a download.` : undefined;
  }

  async download() {
    const xml = await this.#toXml();
    const url = URL.createObjectURL(new Blob([ xml ], { type: 'application/xml' }));

    Object.assign(document.createElement('a'), { href: url, download: this.name }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
    this.#markSaved(xml);
  }

  fit() {
    const canvas = /** @type {Canvas} */ (this.#modeler.get('canvas'));

    canvas.resized();

    const { inner, outer } = canvas.viewbox();
    const [ width, height ] = [ outer.width - PADDING.left - PADDING.right, outer.height - 2 * PADDING.vertical ];
    const scale = Math.max(0.05, Math.min(1.1, width / inner.width, height / inner.height));

    // Above the middle, to leave room for the playback's controls.
    canvas.viewbox({
      x: inner.x - (PADDING.left + (width - inner.width * scale) / 2) / scale,
      y: inner.y - (PADDING.vertical + (height - inner.height * scale) / 4) / scale,
      width: outer.width / scale,
      height: outer.height / scale
    });
  }

  /** @param {string} xml */
  #markSaved(xml) {
    this.#saved = xml;
    this.#isChanged = false;
  }

  async #toXml() {
    return /** @type {string} */ ((await this.#modeler.saveXML({ format: true })).xml);
  }
}

module.exports = { Workspace };
