'use strict';

/** The check runs on the window's thread and on the portable engine, so it gets less than the API's budget. */
exports.EDITOR_MAX_STATES = 20_000;
