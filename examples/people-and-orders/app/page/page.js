const API = document.querySelector('meta[name=api]').content
const byId = (id) => document.getElementById(id)
const element = (tag, members) => Object.assign(document.createElement(tag), members)

/** Rejects with the API's problem. The browser keeps the cookie, and this script never sees it. */
async function call(method, path, body) {
  const response = await fetch(API + path, {
    method,
    credentials: 'include',
    headers: body && { 'content-type': 'application/json' },
    body: body && JSON.stringify(body),
  })
  const answer = await response.json().catch(() => undefined)
  if (!response.ok) throw answer
  return answer
}

async function refresh() {
  const me = await call('GET', '/me').catch(() => undefined)
  const orders = me ? await call('GET', '/orders') : []
  byId('greeting').textContent = `Hello, ${me?.name}`
  byId('orders').replaceChildren(
    ...orders.map(({ item, quantity }) => element('li', { textContent: `${quantity} × ${item}` })),
  )
  byId('customer').hidden = !me
  byId('stranger').hidden = Boolean(me)
}

/** An issue goes under the field that its `path` names, and any other failure under the form. */
function show(form, problem) {
  const issues = problem?.issues ?? [{ path: '', message: problem?.detail ?? 'The server cannot be reached.' }]
  for (const { path, message } of issues) {
    const place = form.elements.namedItem(path)?.parentElement ?? form
    place.append(element('span', { role: 'alert', textContent: message }))
  }
}

function onSubmit(id, action) {
  const form = byId(id)
  form.addEventListener('submit', async (event) => {
    event.preventDefault()
    for (const alert of form.querySelectorAll('[role=alert]')) alert.remove()
    try {
      await action(Object.fromEntries(new FormData(form)))
      form.reset()
      await refresh()
    } catch (problem) {
      show(form, problem)
    }
  })
}

onSubmit('sign-in', (fields) => call('POST', '/session', fields))
onSubmit('sign-up', async ({ name, email, password }) => {
  await call('POST', '/people', { name, email, password })
  await call('POST', '/session', { email, password })
})
onSubmit('order', ({ item, quantity }) => call('POST', '/orders', { item, quantity: Number(quantity) }))
onSubmit('sign-out', () => call('DELETE', '/session'))
await refresh()
