'use strict';

/** @param {(file: File) => void} onFile */
function acceptDrops(onFile) {
  const { classList } = document.body;

  document.addEventListener('dragover', event => {
    if (event.dataTransfer?.types.includes('Files')) {
      event.preventDefault();
      classList.add('dropping');
    }
  });

  document.addEventListener('dragleave', ({ relatedTarget }) => {
    if (!relatedTarget) {
      classList.remove('dropping');
    }
  });

  document.addEventListener('drop', event => {
    const file = event.dataTransfer?.files[0];

    classList.remove('dropping');

    if (file) {
      event.preventDefault();
      onFile(file);
    }
  });
}

module.exports = { acceptDrops };
