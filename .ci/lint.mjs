// Runs Biome. Git checks files out with LF, but a copy that has been converted to CRLF is in order too.
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'

const ending = readFileSync('package.json', 'utf8').includes('\r') ? 'crlf' : 'lf'
const args = ['node_modules/@biomejs/biome/bin/biome', 'check', '--error-on-warnings', `--line-ending=${ending}`, '.']
process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1
