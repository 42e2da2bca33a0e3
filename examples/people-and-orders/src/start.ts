import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { fileURLToPath } from 'node:url'
import { createSampleApi, createSampleTools, tokenFor } from './api.js'
import { startSampleDatabase } from './database.js'

const HOST = '127.0.0.1'

async function listen(server: Server, port: string): Promise<string> {
  if (!/^\d+$/.test(port) || Number(port) > 65_535) quit('PORT must be a number from 0 to 65535.')
  await once(server.listen(Number(port), HOST), 'listening').catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === 'EADDRINUSE' ? 'is taken' : `cannot be opened (${error.code})`
    quit(`Port ${port} ${reason}. Set the variable PORT to another, or use PORT=0 to pick a free one.`)
  })
  return `http://${HOST}:${(server.address() as AddressInfo).port}`
}

function quit(message: string): never {
  console.error(message)
  process.exit(1)
}

/** The lines work as they are in a POSIX shell, cmd.exe and PowerShell, which share only plain double quotes. */
function instructions(origin: string, token: string): string {
  const url = `${origin}/api`
  // In Windows PowerShell, `curl` alone is another command.
  const curl = process.platform === 'win32' ? 'curl.exe' : 'curl'
  const json = (name: string): string =>
    `-H "Content-Type: application/json" -d "@${fileURLToPath(new URL(`../requests/${name}.json`, import.meta.url))}"`
  const bearer = `-H "Authorization: Bearer ${token}"`
  return `
People and orders is running at ${url}
Try it in a browser at ${url}/docs, or from another terminal:

  ${curl} "${url}/open/person?personId=1"
  ${curl} "${url}/open/order?orderId=1"
  ${curl} -i ${url}/open/person ${json('person')}

The trusted schema needs a token. This one is for person 1:

  ${curl} -i ${url}/trusted/order ${json('order')} ${bearer}
  ${curl} ${url}/trusted/orders -H "Accept: application/x-ndjson" ${bearer}

Its reads are MCP tools at ${origin}/mcp
An agent that sends the token also gets the tool that lists person 1's orders.

Ctrl-C stops it and removes the database.`
}

// The handlers stay, since npm, pnpm and the terminal may each pass the same Ctrl-C on.
const stop = new AbortController()
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop.abort())

// The port comes first, so that a taken one is reported before a database is started.
const server = createServer()
const origin = await listen(server, process.env.PORT || '3000')
const secret = randomBytes(32)
const starting = startSampleDatabase()
const ready = starting.then(({ db }) => ({ api: createSampleApi(db, secret), mcp: createSampleTools(db, secret) }))
server.on('request', async (request, response) => {
  const { api, mcp } = await ready
  if (['/', '/api', '/api/'].includes(request.url ?? '')) response.writeHead(302, { location: '/api/docs' }).end()
  else mcp.listener(request, response, () => api.listener(request, response))
})

try {
  await using _database = await starting
  const { mcp } = await ready
  const token = await tokenFor(1, secret)
  if (!stop.signal.aborted) {
    console.log(instructions(origin, token))
    await once(stop.signal, 'abort')
  }
  await mcp.close()
} finally {
  server.close()
  server.closeAllConnections()
}
