import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

export const NEEDS_CHROMIUM = 'Needs chromium: put it on PATH, or name it in EZADO_TEST_CHROMIUM'

const executablePath =
  process.env.EZADO_TEST_CHROMIUM ||
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find((path) => existsSync(path))

/** `undefined` on a machine that has no Chromium. */
export async function launchBrowser() {
  // Otherwise Chromium emulates a graphics card, which takes much processor time.
  const args = ['--disable-gpu', '--disable-software-rasterizer']
  return executablePath ? await chromium.launch({ executablePath, args }) : undefined
}
