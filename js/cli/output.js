'use strict';

const { systemError } = require('./failures.js');

/** Standard output or standard error. */
class Output {
  #stream;
  #closed = false;

  /** @param {NodeJS.WriteStream} stream */
  constructor(stream) {
    this.#stream = stream;

    // `write` hears of each error through its callback.
    stream.on('error', () => {});
  }

  /** The width of the terminal, or 0 if this is none that can redraw a line. */
  get columns() {
    return this.#stream.isTTY && process.env.TERM !== 'dumb' ? this.#stream.columns || 80 : 0;
  }

  get wantsColor() {
    return this.columns > 0 && !process.env.NO_COLOR;
  }

  /**
   * Resolves once the data is out. A reader that has gone, as `head` does, is no failure: the run goes on, so that
   * every file is fixed and the exit status is right.
   *
   * @param {string | Uint8Array} data
   * @returns {Promise<void>}
   */
  async write(data) {
    if (this.#closed || !data.length) {
      return;
    }

    /** @type {NodeJS.ErrnoException | null | undefined} */
    const error = await new Promise(resolve => this.#stream.write(data, resolve));

    this.#closed = Boolean(error);

    if (error && ![ 'EPIPE', 'ECONNRESET', 'EOF' ].includes(error.code ?? '')) {
      throw systemError('Cannot write the output', error);
    }
  }
}

module.exports = { Output };
