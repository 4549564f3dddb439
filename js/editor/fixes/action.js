'use strict';

/** The name of both the command and the editor action that apply a fix. */
exports.APPLY_FIX = 'soundness.applyFix';
