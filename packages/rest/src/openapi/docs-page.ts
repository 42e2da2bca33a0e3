import { etagOf, isKnown } from '../http/cache.js'
import type { Incoming } from '../http/incoming.js'
import { NOT_FOUND, notAllowed } from '../http/problem.js'
import { JSON_TYPE, type Reply, reply } from '../http/reply.js'
import type { Settings } from '../settings/settings.js'
import type { OpenApiDocument } from './document.js'

interface Asset {
  readonly text: string
  readonly type: string
  readonly etag: string
}

/** The browser itself then keeps the page on its own origin, whatever a description links to. */
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
const SCRIPT_TYPE = 'text/javascript; charset=utf-8'

const VIEWER_OPTIONS: Readonly<Record<string, string>> = {
  'render-style': 'focused',
  'color-scheme': 'system',
  'show-header': 'false',
  'show-method-in-nav-bar': 'as-colored-text',
  'use-path-in-nav-bar': 'true',
  'allow-server-selection': 'false',
  'allow-spec-url-load': 'false',
  'allow-spec-file-load': 'false',
  'allow-spec-file-download': 'true',
}

/** The OpenAPI document, and RapiDoc to read and try it. */
export class DocsPage {
  readonly #assets: ReadonlyMap<string, () => Asset | Promise<Asset>>

  /** `sources` gives what the document is made from. It is written again when one of them is replaced. */
  constructor({ basePath, info }: Settings, openapi: () => OpenApiDocument, sources: () => readonly object[]) {
    let written: { readonly from: readonly object[]; readonly asset: Asset } | undefined
    const document = (): Asset => {
      const from = sources()
      if (!written?.from.every((source, at) => source === from[at])) {
        written = { from, asset: asset(JSON.stringify(openapi()), JSON_TYPE) }
      }
      return written.asset
    }
    let viewer: Asset | undefined
    // None has a name after a second slash, so none can hide a conventional endpoint.
    this.#assets = new Map<string, () => Asset | Promise<Asset>>([
      [`${basePath}/openapi.json`, document],
      [`${basePath}/docs`, () => page(info.title, './')],
      [`${basePath}/docs/`, () => page(info.title, '../')],
      [`${basePath}/docs.js`, () => startScript(basePath)],
      [`${basePath}/docs-viewer.js`, async () => (viewer ??= await readViewer())],
    ])
  }

  serves(path: string): boolean {
    return this.#assets.has(path)
  }

  async answer({ id, method, path, headers }: Incoming): Promise<Reply> {
    const load = this.#assets.get(path)
    if (!load) throw NOT_FOUND
    if (method !== 'GET' && method !== 'HEAD') throw notAllowed('GET, HEAD')
    const { text, type, etag } = await load()
    const answer = reply(id, isKnown(headers, etag) ? 304 : 200, text, type)
    Object.assign(answer.headers, { etag, 'cache-control': 'no-cache', 'content-security-policy': POLICY })
    return answer
  }
}

function asset(text: string, type: string): Asset {
  return { text, type, etag: etagOf(type, text) }
}

async function readViewer(): Promise<Asset> {
  return asset((await import('./viewer.js')).VIEWER, SCRIPT_TYPE)
}

/** Every address is relative, so the page also works under a prefix that a proxy or a router takes off. */
function page(title: string, base: string): Asset {
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)}</title>
<link rel="icon" href="data:,">
<style>html, body { height: 100%; margin: 0 } rapi-doc::part(section-main-content) { padding: 0 24px }
nav a { display: grid; grid-template-columns: 5em 1fr 1fr; gap: 1em; padding: 8px 0; border-top: 1px solid #8884; color: inherit; text-decoration: none; overflow-wrap: anywhere }
nav a:hover, nav a:focus { background: #8882 }
nav { margin: 16px 0; font-size: 14px }</style>
<script type="module" src="${base}docs.js"></script>
<noscript>This page needs JavaScript. The same facts are in <a href="${base}openapi.json">openapi.json</a>.</noscript>
</html>
`
  return asset(html, 'text/html; charset=utf-8')
}

function startScript(basePath: string): Asset {
  const script = `import './docs-viewer.js'
const base = new URL('.', import.meta.url).href
const server = base.slice(0, -${basePath.length + 1})
const options = { ...${JSON.stringify(VIEWER_OPTIONS)}, 'server-url': server, 'default-api-server': server, 'spec-url': base + 'openapi.json' }
const viewer = document.createElement('rapi-doc')
for (const [name, value] of Object.entries(options)) viewer.setAttribute(name, value)

// The viewer's own first view has only the title.
const text = (tag, textContent) => Object.assign(document.createElement(tag), { textContent })
viewer.addEventListener('spec-loaded', ({ detail }) => {
  const list = Object.assign(document.createElement('nav'), { slot: 'overview', ariaLabel: 'Endpoints' })
  for (const { method, path, summary, elementId } of detail.tags.flatMap(({ paths }) => paths)) {
    const link = Object.assign(document.createElement('a'), { href: '#' + elementId })
    link.append(text('b', method.toUpperCase()), text('code', path), text('span', summary))
    list.append(link)
  }
  viewer.replaceChildren(list)
})
document.body.append(viewer)
`
  return asset(script, SCRIPT_TYPE)
}
