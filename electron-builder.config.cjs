/** `npm run package` builds with this. FITWRIGHT_TRIAL marks a build on the stand-in runtime, which is no release. */
const { version: officialVersion } = require('electron/package.json')

const isTrial = Boolean(process.env.FITWRIGHT_TRIAL)

/** @type {import('electron-builder').Configuration} */
module.exports = {
  appId: 'org.fitwright.Fitwright',
  productName: 'Fitwright',
  copyright: 'MIT licence',
  artifactName: `fitwright-\${version}-${isTrial ? 'trial-' : ''}\${os}-\${arch}.\${ext}`,
  directories: { output: isTrial ? 'dist/trial' : 'dist', buildResources: 'resources' },
  // Everything is bundled, so the app carries no node_modules.
  files: ['out/{main,preload,renderer,assets}/**'],
  extraResources: ['LICENSE', { from: 'out/assets/THIRD-PARTY-LICENSES.txt', to: 'THIRD-PARTY-LICENSES.txt' }],
  extraMetadata: { homepage: process.env.FITWRIGHT_HOMEPAGE },
  npmRebuild: false,
  publish: null,
  fileAssociations: [
    { ext: 'fitwright', name: 'Fitwright project', mimeType: 'application/x-fitwright', role: 'Editor' }
  ],
  electronFuses: {
    runAsNode: false,
    enableCookieEncryption: true,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    enableEmbeddedAsarIntegrityValidation: true,
    onlyLoadAppFromAsar: true,
    // The stand-in is older than this fuse.
    ...(isTrial ? {} : { grantFileProtocolExtraPrivileges: false }),
    resetAdHocDarwinSignature: true
  },
  beforePack({ packager: { config } }) {
    if (!isTrial && (config.electronDist || (config.electronVersion ?? officialVersion) !== officialVersion))
      throw new Error(`A release is built on the official Electron ${officialVersion}, and on no other runtime.`)
  },
  linux: {
    target: ['AppImage', 'deb', 'tar.gz'],
    executableName: 'fitwright-desktop',
    icon: 'resources/icons',
    category: 'Science',
    maintainer: 'The Fitwright project'
  },
  win: { target: 'nsis', icon: 'resources/icons/icon.ico' },
  // Windows registers a file type only for an installation for all users.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
  mac: {
    target: { target: 'dmg', arch: ['arm64', 'x64'] },
    icon: 'resources/icons/icon.icns',
    category: 'public.app-category.education'
  }
}
