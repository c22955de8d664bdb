/** Draws the gallery from the shipped examples with the built command, and renders each PDF for docs/gallery.md. */
import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ROOT } from './build-settings.mjs'
import { GROUPED } from './gallery-groups.mjs'

export const GALLERY = JSON.parse(readFileSync(join(ROOT, 'scripts/gallery-list.json'), 'utf8'))

/** The example, with the gallery's figure as its only one. */
export function galleryProject({ example, grouped, style, pairs }) {
  const project = grouped
    ? GROUPED[grouped]()
    : JSON.parse(readFileSync(join(ROOT, `resources/examples/${example}.fitwright`), 'utf8'))
  if (pairs) return { ...project, fits: [], figures: [{ id: 'pairs', name: 'Pairs', fits: [], pairs, style }] }
  return { ...project, fits: project.fits.map((fit) => ({ ...fit, style: { ...fit.style, ...style } })) }
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [pdfs, pictures] = ['out/gallery', 'docs/gallery'].map((folder) => join(ROOT, folder))
  for (const folder of [pdfs, pictures]) mkdirSync(folder, { recursive: true })
  for (const entry of GALLERY) {
    const stem = join(pdfs, entry.name)
    writeFileSync(`${stem}.fitwright`, JSON.stringify(galleryProject(entry)))
    execFileSync(
      process.execPath,
      [join(ROOT, 'out/cli/fitwright.js'), 'run', `${stem}.fitwright`, '--out', `${stem}.pdf`],
      { stdio: ['ignore', 'ignore', 'inherit'] }
    )
    execFileSync('pdftoppm', [
      '-png',
      '-singlefile',
      '-scale-to-x',
      '900',
      '-scale-to-y',
      '-1',
      `${stem}.pdf`,
      join(pictures, entry.name)
    ])
  }
  const sections = GALLERY.map(({ name, caption }) => `${caption}\n\n![${name}](gallery/${name}.png)`)
  const introduction =
    '# Gallery\n\nEach picture is rendered from the PDF that Fitwright exports for a shipped example or a set of groups. All data are simulated.\n`npm run gallery` draws them again.'
  writeFileSync(join(ROOT, 'docs/gallery.md'), `${[introduction, ...sections].join('\n\n')}\n`)
}
