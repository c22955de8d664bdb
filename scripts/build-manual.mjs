/** Turns docs/ into the pages that the Help menu opens, in the order of the README's table. */
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { marked } from 'marked'
import { ROOT } from './build-settings.mjs'

const anchorOf = (heading) =>
  heading
    .replace(/<[^>]*>|&\w+;/g, '')
    .toLowerCase()
    .replace(/[^\p{L}\d -]/gu, '')
    .replaceAll(' ', '-')

function bodyOf(markdown) {
  return marked
    .parse(markdown)
    .replace(/<(h[23])>(.*?)<\/\1>/g, (_, tag, heading) => `<${tag} id="${anchorOf(heading)}">${heading}</${tag}>`)
    .replace(/<a href="([^"]*)">(.*?)<\/a>/gs, (_, target, text) =>
      // The manual has no network, and only its own pages.
      /^([\w-]+\.md)?(#.*)?$/.test(target) ? `<a href="${target.replace('.md', '.html')}">${text}</a>` : text
    )
}

export function buildManual() {
  const folder = join(ROOT, 'out/assets/manual')
  mkdirSync(folder, { recursive: true })
  const pages = [
    ...readFileSync(join(ROOT, 'README.md'), 'utf8').matchAll(/^\| \[(.*?)\]\(docs\/([\w-]+)\.md\)/gm)
  ].map(([, title, name]) => ({ title, name }))
  for (const { title, name } of pages) {
    const links = pages.map(
      (page) => `<a href="${page.name}.html"${page.name === name ? ' aria-current="page"' : ''}>${page.title}</a>`
    )
    const head = `<meta charset="utf-8"><title>${title} – Fitwright manual</title><link rel="stylesheet" href="manual.css">`
    writeFileSync(
      join(folder, `${name}.html`),
      `<!doctype html><html lang="en">${head}<nav>${links.join('')}</nav><main>${bodyOf(readFileSync(join(ROOT, `docs/${name}.md`), 'utf8'))}</main></html>`
    )
  }
  for (const pictures of ['gallery', 'screenshots'])
    cpSync(join(ROOT, 'docs', pictures), join(folder, pictures), { recursive: true })
  cpSync(join(ROOT, 'resources/manual.css'), join(folder, 'manual.css'))
}
