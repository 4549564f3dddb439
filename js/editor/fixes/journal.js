'use strict';

/** @import { Moddle } from '../host' */

/**
 * Changes that can be taken back and made again, with the very same objects: the commands before and after
 * a fix on the undo stack hold on to them.
 */
class Journal {
  /** @type {{ redo: () => void, undo: () => void }[]} */
  #entries = [];

  /**
   * Makes a change and records it.
   *
   * @param {() => void} redo
   * @param {() => void} undo
   */
  change(redo, undo) {
    redo();
    this.#entries.push({ redo, undo });
  }

  /**
   * Sets a property of a moddle node. `undefined` removes it.
   *
   * @param {Moddle} node
   * @param {string} name
   * @param {unknown} value
   */
  set(node, name, value) {
    const old = Object.hasOwn(node, name) ? node[name] : undefined;

    this.change(() => node.set(name, value), () => node.set(name, old));
  }

  /**
   * @param {Record<string, any>} object
   * @param {Record<string, unknown>} values
   */
  assign(object, values) {
    const old = Object.fromEntries(Object.keys(values).map(name => [ name, object[name] ]));

    this.change(() => Object.assign(object, values), () => Object.assign(object, old));
  }

  /**
   * Puts an item into a list property of a moddle node.
   *
   * @param {Moddle} node
   * @param {string} name
   * @param {Moddle} item
   * @param {number} [index]
   */
  insert(node, name, item, index = node.get(name).length) {
    this.change(() => node.get(name).splice(index, 0, item), () => drop(node.get(name), item));
  }

  /**
   * @param {Moddle} node
   * @param {string} name
   * @param {Moddle} item
   * @returns {number} where the item was, or -1
   */
  remove(node, name, item) {
    const index = node.get(name).indexOf(item);

    if (index >= 0) {
      this.change(() => drop(node.get(name), item), () => node.get(name).splice(index, 0, item));
    }

    return index;
  }

  undo() {
    [ ...this.#entries ].reverse().forEach(entry => entry.undo());
  }

  redo() {
    this.#entries.forEach(entry => entry.redo());
  }
}

/**
 * Looks the item up anew, since bpmn-js reorders lists as it saves and as it undoes.
 *
 * @param {Moddle[]} list
 * @param {Moddle} item
 */
function drop(list, item) {
  const index = list.indexOf(item);

  if (index >= 0) {
    list.splice(index, 1);
  }
}

module.exports = { Journal };
