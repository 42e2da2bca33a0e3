import { readProject } from '../connections/project.js'
import { deliver } from '../output/document.js'
import { jsonDocument } from '../output/terminal.js'
import { amend, type ExposureFlags, loadRest, nothingExposed, restOptions } from './exposure.js'
import type { OutFlags } from './flags.js'
import { openCatalog, requireSchemas, withSession } from './session.js'

export async function openapi(flags: OutFlags & ExposureFlags): Promise<void> {
  const project = await readProject(flags)
  const options = restOptions(project, flags)
  const schemas = Object.keys(options.expose)
  if (schemas.length === 0) throw nothingExposed(project)
  const { createRestApi } = await loadRest(project)
  await withSession(openCatalog(project, flags, schemas), ({ db, diagnostics }) => {
    requireSchemas(db.schemas, diagnostics, true)
    // Nothing is served, and a log that writes to standard output would spoil the document.
    const api = createRestApi(db, amend(options, { log: () => {} }))
    const text = jsonDocument(api.openapi())
    return deliver({ text, mark: '"openapi": "3.', noun: 'endpoint', amount: api.routes().length, diagnostics }, flags)
  })
}
