import modules from './modules.js';

export const { checkModule, fixesModule, overlaysModule, playbackModule, summaryModule } = modules;

export default modules.soundnessModule;
