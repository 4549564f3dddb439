'use strict';

const { printable } = require('../format/printable.js');

const REDRAW_MS = 150;
const CLEAR_LINE = '\r\x1b[K';

/** A line on the terminal that names the file being waited for. A quick run never shows it. */
class Progress {
  #output;
  #timer;
  #text = '';
  #drawn = false;

  /** @param {import('./output.js').Output} output */
  constructor(output) {
    this.#output = output;
    this.#timer = output.columns ? setInterval(() => this.#draw().catch(() => {}), REDRAW_MS) : undefined;
  }

  /** @param {string} text */
  show(text) {
    this.#text = printable(text);
  }

  /** Makes way for other output, until the next `show`. */
  async hide() {
    this.#text = '';

    if (this.#drawn) {
      this.#drawn = false;
      await this.#output.write(CLEAR_LINE);
    }
  }

  async stop() {
    clearInterval(this.#timer);
    await this.hide();
  }

  async #draw() {
    if (this.#text) {
      this.#drawn = true;

      // With wrapping off, since a line that wraps cannot be cleared.
      await this.#output.write(`${CLEAR_LINE}\x1b[?7l${this.#text}\x1b[?7h`);
    }
  }
}

module.exports = { Progress };
