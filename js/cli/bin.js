#!/usr/bin/env node
'use strict';

const { main } = require('./main.js');

// Not process.exit, which would cut off what a slow reader of the output has yet to take.
main(process.argv.slice(2)).then(status => {
  process.exitCode = status;
});
