'use strict';

/**
 * The file names that napi-rs gives addons for this platform. On Linux, only one of the two will load.
 *
 * @returns {string[]}
 */
function addonNames() {
  const { platform, arch } = process;
  const suffixes = platform === 'linux' ? [ '-gnu', '-musl' ] : [ platform === 'win32' ? '-msvc' : '' ];

  return suffixes.map(suffix => `soundness.${platform}-${arch}${suffix}.node`);
}

module.exports = { addonNames };
