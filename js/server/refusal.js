'use strict';

/** A request that the server will not serve, with the status and cause to answer with. */
class Refusal extends Error {

  /**
   * @param {number} status
   * @param {string} code
   * @param {string} message
   * @param {Record<string, string>} [headers]
   */
  constructor(status, code, message, headers = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.headers = headers;
  }
}

module.exports = { Refusal };
