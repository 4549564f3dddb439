'use strict';

const { NONE, own } = require('./fields.js');

/**
 * @typedef {import('./fields.js').Fields} Fields
 * @typedef {import('./fields.js').ModdleElement} ModdleElement
 */

/** The prefixes under which the engine knows these namespaces, whichever a file uses. */
const PREFIXES = new Map([
  [ 'http://camunda.org/schema/1.0/bpmn', 'camunda' ],
  [ 'http://camunda.org/schema/zeebe/1.0', 'zeebe' ],
  [ 'http://operaton.org/schema/1.0/bpmn', 'operaton' ],
  [ 'http://fluxnova.finos.org/schema/1.0/bpmn', 'fluxnova' ],
  [ 'http://flowable.org/bpmn', 'flowable' ],
  [ 'http://activiti.org/bpmn', 'activiti' ],
  [ 'http://camunda.org/schema/modeler/1.0', 'modeler' ],
  [ 'http://operaton.org/schema/modeler/1.0', 'modeler' ],
  [ 'http://fluxnova.finos.org/schema/modeler/1.0', 'modeler' ]
]);

/**
 * Copies an engine's attributes and extension elements as the XML has them. With a moddle extension they are
 * typed properties; without one, they are in `$attrs` and in generic elements.
 */
class VendorCopier {

  /**
   * @param {Fields} fields
   * @param {ModdleElement} definitions
   */
  constructor(fields, definitions) {
    this.fields = fields;

    /** @type {Map<string, string>} The engine's prefix for each that moddle knows as a package. */
    this.packages = new Map();

    const displaced = [];

    for (const { uri, prefix } of definitions.$model?.getPackages?.() ?? NONE) {
      const declared = definitions.$attrs?.[`xmlns:${prefix}`]?.trim();

      if (PREFIXES.has(uri)) {
        this.packages.set(prefix, /** @type {string} */ (PREFIXES.get(uri)));
      }

      if (declared && declared !== uri) {
        displaced.push(declared);
      }
    }

    /** Where the file gives a package's prefix to another namespace, moddle calls that `ns0` or the like, and keeps no record. */
    this.renamed = displaced.length === 1 ? PREFIXES.get(displaced[0]) : undefined;
  }

  /**
   * @param {ModdleElement} element
   * @param {string} prefix As moddle gives it.
   * @returns {string | undefined} As the engine knows it.
   */
  resolve(element, prefix) {
    for (let outer = element; outer; outer = outer.$parent) {
      const uri = outer.$attrs?.[`xmlns:${prefix}`];

      if (uri) {
        return PREFIXES.get(uri.trim());
      }
    }

    return /^ns\d+$/.test(prefix) ? this.renamed : this.packages.get(prefix);
  }

  /** @param {ModdleElement} element A BPMN element that has just been opened. */
  addAttributes(element) {
    const attributes = element.$attrs;

    for (const key in attributes) {
      const [ given, name ] = key.split(':');
      const prefix = name && given !== 'xmlns' && this.resolve(element, given);

      if (prefix) {
        this.fields.value(`@${prefix}:${name}`, attributes[key]);
      } else if (given === 'xmlns' && element.$type === 'bpmn:Definitions') {
        this.fields.value(`@${key}`, attributes[key]);
      }
    }

    if (this.packages.size) {
      this.addTypedAttributes(element);
    }
  }

  /** @param {ModdleElement} element */
  addTypedAttributes(element) {
    const properties = element.$descriptor?.propertiesByName ?? {};

    for (const key of Object.keys(element)) {
      const property = properties[key];
      const prefix = property?.isAttr && this.packages.get(property.ns.prefix);

      if (prefix) {
        this.fields.value(`@${prefix}:${property.ns.localName}`, element[key]);
      }
    }
  }

  /** @param {ModdleElement} element A BPMN element whose attributes have all been added. */
  addExtensions(element) {
    const values = own(element, 'extensionElements')?.values;

    if (values?.length) {
      this.fields.open('bpmn:extensionElements');
      values.forEach((/** @type {ModdleElement} */ value) => this.addElement(value));
      this.fields.close();
    }
  }

  /** @param {ModdleElement} element */
  addElement(element) {
    const { isGeneric, ns, properties = NONE } = element.$descriptor ?? {};
    const prefix = isGeneric ? PREFIXES.get(ns.uri) : this.packages.get(ns?.prefix);

    if (!prefix) {
      return;
    }

    const { fields } = this;
    const name = isGeneric ? ns.localName : ns.localName[0].toLowerCase() + ns.localName.slice(1);

    fields.open(`${prefix}:${name}`, String(own(element, 'id') ?? '').replaceAll('\0', ' '), own(element, 'name'));

    const children = isGeneric ? this.addGenericValues(element) : this.addTypedValues(element, properties);

    children.forEach(child => this.addElement(child));
    fields.close();
  }

  /**
   * @param {ModdleElement} element
   * @returns {ModdleElement[]} Its children.
   */
  addGenericValues(element) {
    for (const key of Object.keys(element)) {
      if (/^[a-z]\w*$/i.test(key)) {
        this.fields.value(`@${key}`, element[key]);
      }
    }

    this.fields.value('@text', element.$body);

    return element.$children ?? NONE;
  }

  /**
   * @param {ModdleElement} element
   * @param {ModdleElement[]} properties
   * @returns {ModdleElement[]} Its children.
   */
  addTypedValues(element, properties) {
    const children = [];

    for (const { name, isAttr, isBody, isReference } of properties) {
      const value = isReference ? undefined : own(element, name);

      if (isAttr || isBody) {
        this.fields.value(isBody ? '@text' : `@${name}`, value);
      } else if (value && typeof value === 'object') {
        children.push(...[ value ].flat());
      }
    }

    return children;
  }
}

module.exports = { VendorCopier };
