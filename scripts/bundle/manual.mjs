// Turns docs/ into HTML pages, which the Camunda Modeler plugin shows with no network.

import fs from 'node:fs';
import path from 'node:path';

import { Marked } from 'marked';

import { root } from '../build/run.mjs';

const STYLE = `
  body { max-width: 760px; margin: 24px auto; padding: 0 24px; color: #1d2330; font: 15px/1.55 "IBM Plex Sans", system-ui, sans-serif; }
  img { max-width: 100%; }
  table { border-collapse: collapse; font-size: 13px; }
  td, th { padding: 6px 10px; border: 1px solid #e1e5ec; text-align: left; vertical-align: top; }
  pre, blockquote { margin: 16px 0; padding: 8px 16px; background: #f2f4f8; overflow-x: auto; }`;

/** For the dialog around the page, which may be of another origin. */
const SCRIPT = "addEventListener('keydown', ({ key }) => key === 'Escape' && parent.postMessage(key, '*'));";

/** @param {string} heading As GitHub makes it, since the pages link to those. */
const anchorOf = heading => heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-');

/** @param {string} file from docs/ */
function render(file) {
  const markdown = new Marked({
    renderer: {
      heading({ depth, text, tokens }) {
        return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },

      link({ href, tokens }) {
        const text = this.parser.parseInline(tokens);

        if (/^https?:/.test(href)) {
          return `<a href="${encodeURI(href)}" target="_blank" rel="noreferrer">${text}</a>`;
        }

        const isShipped = /^(#|.*\.md(#|$))/.test(href) && !path.join(path.dirname(file), href).startsWith('..');

        return isShipped ? `<a href="${encodeURI(href.replace(/\.md(?=#|$)/, '.html'))}">${text}</a>` : text;
      }
    }
  });

  return `<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<title>${path.basename(file, '.md')}</title>\n<style>${STYLE}</style>\n<script>${SCRIPT}</script>\n${
    markdown.parse(fs.readFileSync(path.join(root, 'docs', file), 'utf8'))}`;
}

/** @param {string} folder */
export function writeManual(folder) {
  for (const file of fs.readdirSync(path.join(root, 'docs'), { recursive: true, encoding: 'utf8' }).filter(name => /\.(md|png|svg)$/.test(name))) {
    const target = path.join(folder, file.replace(/\.md$/, '.html'));

    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(target, file.endsWith('.md') ? render(file) : fs.readFileSync(path.join(root, 'docs', file)));
  }
}
