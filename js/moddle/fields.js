'use strict';

/** @typedef {Record<string, any>} ModdleElement */

const SEPARATOR = '\0';

/** @type {ModdleElement[]} */
const NONE = [];

/**
 * A property that is often missing. Looking through a moddle element's prototypes takes three times as
 * long, and finds only defaults, which the engine knows.
 *
 * @type {(element: ModdleElement, name: string) => any}
 */
const own = (element, name) => Object.hasOwn(element, name) ? element[name] : undefined;

/** @param {unknown} value */
function clean(value) {
  const text = typeof value === 'string' ? value : String(value ?? '');

  return text.includes(SEPARATOR) ? text.replaceAll(SEPARATOR, ' ') : text;
}

/**
 * A moddle tree as a flat list of strings, in the format that native/engine/src/read/tree.rs reads.
 * Writing a tree over an earlier one tells whether they differ, and allocates nothing if they do not.
 */
class Fields {
  constructor() {

    /** @type {string[]} */
    this.list = [];
    this.position = 0;
    this.changed = false;
  }

  /**
   * @param {() => void} write
   * @returns {boolean} Whether it wrote something other than what was here.
   */
  overwrite(write) {
    this.position = 0;
    this.changed = false;
    write();
    this.changed ||= this.list.length !== this.position;
    this.list.length = this.position;

    return this.changed;
  }

  /** @param {string} field */
  put(field) {
    const index = this.position++;

    if (index === this.list.length || this.list[index] !== field) {
      this.list[index] = field;
      this.changed = true;
    }
  }

  /**
   * @param {string} type
   * @param {string} [id]
   * @param {unknown} [name]
   */
  open(type, id, name) {
    this.put(type);
    this.put(id ?? '');
    this.put(name === undefined ? '' : clean(name));
  }

  close() {
    this.put('');
  }

  /**
   * @param {string} key The attribute's name after an "@".
   * @param {unknown} value
   */
  value(key, value) {
    if (value != null) {
      this.put(key);
      this.put(clean(value));
    }
  }

  /**
   * @param {string} key
   * @param {ModdleElement | undefined} target
   */
  reference(key, target) {
    const id = target?.id;

    if (id) {
      this.put(key);
      this.put(id);
    }
  }

  /**
   * @param {string} tag
   * @param {unknown} [text]
   */
  textElement(tag, text) {
    this.open(tag);
    this.value('@text', text);
    this.close();
  }

  toString() {
    return this.list.join(SEPARATOR) + SEPARATOR;
  }
}

module.exports = { Fields, NONE, own };
