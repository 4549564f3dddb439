'use strict';

const { besideScript } = require('../editor/check/engine-in-scripts.js');
const { button, html, icon, named } = require('../editor/ui/dom.js');

/** @param {string} page its path in docs/, without the extension */
const manualUrl = page => besideScript(`docs/${page}.html`);

/** @param {string} url */
function showPage(url) {
  const frame = html('iframe', { src: url, title: 'Soundness manual' });

  /** @type {HTMLDialogElement} */
  const dialog = html('dialog', { 'class': 'soundness-card soundness-manual', 'aria-label': 'Soundness manual' },
    button(named('Close'), () => dialog.close(), icon('cross')),
    frame);

  /** @param {MessageEvent} event Keys stay within a frame, so its pages send word of Escape. */
  const onMessage = ({ source, data }) => source === frame.contentWindow && data === 'Escape' && dialog.close();

  dialog.addEventListener('click', ({ target }) => target === dialog && dialog.close());
  dialog.addEventListener('close', () => {
    window.removeEventListener('message', onMessage);
    dialog.remove();
  });
  window.addEventListener('message', onMessage);
  document.body.append(dialog);
  dialog.showModal();
}

/** The Modeler passes only web addresses on to the browser, so links to the plugin's own pages open in a dialog. */
function openManualLinks() {
  document.addEventListener('click', event => {
    const link = event.target instanceof Element ? event.target.closest('a') : null;

    if (link?.href.startsWith(besideScript('docs/'))) {
      event.preventDefault();
      showPage(link.href);
    }
  }, { capture: true });
}

module.exports = { manualUrl, openManualLinks };
