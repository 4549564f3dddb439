'use strict';

const { sharedOptions } = require('../config/on-disk.js');
const { describeError } = require('../errors.js');
const { printable } = require('../format/printable.js');
const { engine } = require('../index.js');
const { version } = require('../package-info.js');
const { parseArguments, UsageError } = require('./arguments.js');
const { checkFiles } = require('./check-files.js');
const { EXIT } = require('./failures.js');
const { HELP } = require('./help.js');
const { Output } = require('./output.js');
const { settingsOf } = require('./settings.js');

/**
 * Runs `bpmn-soundness`.
 *
 * @param {string[]} args
 * @returns {Promise<number>} the exit status
 */
async function main(args) {
  const stdout = new Output(process.stdout);
  const stderr = new Output(process.stderr);

  try {
    return await run(parseArguments(args), stdout, stderr);
  } catch (error) {
    const hint = error instanceof UsageError ? '\nSee bpmn-soundness --help.' : '';

    await stderr.write(`bpmn-soundness: ${printable(describeError(error).message, hint ? '' : '\n')}${hint}\n`).catch(() => {});

    return EXIT.unusable;
  }
}

/**
 * @param {import('./arguments.js').Call} call
 * @param {Output} stdout
 * @param {Output} stderr
 * @returns {Promise<number>}
 */
async function run(call, stdout, stderr) {
  const { command, paths: [ path ], host, port, options, config, project, strict } = call;

  switch (command) {
    case 'check':
      return checkFiles(call, stdout, stderr);
    case 'help':
      await stdout.write(HELP);
      break;
    case 'version':
      await stdout.write(`bpmn-soundness ${version} (${engine()} engine)\n`);
      break;
    case 'serve': {
      const hasShared = Object.keys(sharedOptions(call.baseline !== 'ignore')).length > 0;
      const rules = config || project || strict || hasShared ? settingsOf(call) : undefined;
      const defaults = /** @type {const} */ ({ receivers: 'auto', reduce: true, fixes: true });
      const given = JSON.parse(JSON.stringify(options));
      const { url } = await require('../server/index.js').serve({ file: path, host, port, options: { ...defaults, ...given }, rules });

      await stdout.write(`Serving the editor at ${printable(url)}\nPress Ctrl+C to stop.\n`);
      break;
    }
    case 'install-modeler-plugin': {
      const folder = require('../modeler-plugin/install.js').installPlugin({ folder: path });

      await stdout.write(`Installed the plugin in ${printable(folder)}\nRestart the Camunda Modeler to load it.\n`);
      break;
    }
  }

  return EXIT.sound;
}

module.exports = { main };
