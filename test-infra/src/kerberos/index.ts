export { acceptor } from './acceptor.js'
export { type Kdc, REALM, startKdc, whyNoKdc } from './kdc.js'
