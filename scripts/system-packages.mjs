import { spawnSync } from 'node:child_process'

export const hasCommand = (name) => spawnSync(process.platform === 'win32' ? 'where' : 'which', [name]).status === 0

/** Installs Debian packages where that is allowed. Otherwise prints the command for it, and returns false. */
export function install(packages, purpose) {
  if (process.getuid?.() !== 0 || !hasCommand('apt-get')) {
    console.error(`For ${purpose}, run: sudo apt-get install ${packages.join(' ')}`)
    return false
  }
  console.error(`Installing ${packages.join(', ')} for ${purpose}.`)
  const apt = (...parts) =>
    spawnSync('apt-get', ['-qq', ...parts], {
      stdio: ['ignore', 'ignore', 'inherit'],
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
    }).status === 0
  apt('update')
  return apt('install', '-y', '--no-install-recommends', ...packages)
}

/** Debian's Chromium needs the same libraries as Electron, under whatever names a release gives them. */
export const ELECTRON_LIBRARIES = ['chromium']
