'use strict';

// The window may send only the Modeler's own events. So it asks for a listing by reading a config key of ours,
// which changes nothing, and the menu script answers with an event of that name.
module.exports = { REQUEST: 'config:get', LISTING: 'bpmnlint-plugin-soundness:listing' };
