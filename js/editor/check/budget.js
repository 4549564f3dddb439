'use strict';

/** A check on the window's thread blocks it, so it gets less than the API's budget. A worker gets all of it. */
exports.WINDOW_MAX_STATES = 20_000;
