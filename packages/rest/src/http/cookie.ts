import type { RestRequest } from '../model/options.js'

/** Browsers drop a cookie whose name and value are longer than this together. */
export const LARGEST_COOKIE = 4096

const PLAIN_LOOPBACK = /^http:\/\/(?:localhost|127(?:\.\d+){3}|\[::1\])(?::\d+)?(?:\/|$)/
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-forwarded-proto']

/** Every value that the request has under this name. */
export function cookieValues({ headers }: RestRequest, name: string): string[] {
  const pairs = (headers.get('cookie') ?? '').split(';').map((pair) => pair.trim())
  return pairs.filter((pair) => pair.startsWith(`${name}=`)).map((pair) => pair.slice(name.length + 1))
}

/** A `Set-Cookie` header. An age of 0 removes the cookie. */
export function setCookie(request: RestRequest, name: string, value: string, maxAgeSeconds: number): string {
  // Browsers refuse a cookie with one of these prefixes unless it is Secure.
  const isSecure = /^__(?:host|secure)-/i.test(name) || !isOnLoopback(request)
  return `${name}=${value}; Max-Age=${maxAgeSeconds}; Path=/; HttpOnly; SameSite=Lax${isSecure ? '; Secure' : ''}`
}

/** A proxy may put a loopback address in `Host`, so the page's origin and the proxy's own headers count too. */
function isOnLoopback({ url, headers }: RestRequest): boolean {
  const addresses = [url, headers.get('origin') ?? url]
  return addresses.every((address) => PLAIN_LOOPBACK.test(address)) && !PROXY_HEADERS.some((name) => headers.has(name))
}

/** The browser's own word. Another port or subdomain is another origin, but the same site. */
export function isFromAnotherSite({ headers }: RestRequest): boolean {
  return headers.get('sec-fetch-site') === 'cross-site'
}
