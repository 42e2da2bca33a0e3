import { groupBy } from '@ezado/core/dialect'
import { literal, propertyName } from '../generate/source-text.js'
import { printable } from '../printable.js'
import type { SuggestedAnnotation } from './suggested-annotations.js'
import type { SuggestedRoute } from './suggested-routes.js'

/** Where a schema's connection string is to be found. With no variable, it is in the file of connections. */
export interface Origin {
  readonly name: string
  readonly variable?: string | undefined
  readonly formerName?: string | undefined
}

export interface ConfigFacts {
  readonly origins: readonly Origin[]
  readonly connections: string | undefined
  readonly encoding: string | undefined
  readonly routes: readonly SuggestedRoute[]
  readonly annotations?: readonly SuggestedAnnotation[]
  readonly typesFile: string
}

/** The text of a first ezado.config.ts. It is given no connection string, so it can hold none. */
export function configText(facts: ConfigFacts): string {
  return `// After a change to the database or to this file: npx ezado generate --out ${printable(facts.typesFile)}
import type { EzAdoConfig } from '@ezado/cli'
// import { jwt } from '@ezado/rest'

export default {
  // Each key is a database schema. The connection strings stay out of this file.
${connectionLines(facts).join('\n')}
  // Leaving out an argument that has no default is an error, and not a NULL.
  missingArguments: 'strict',
${annotationLines(facts)}  rest: {
    // Nothing is served until it is named here. Uncomment the import above and the routes that you want.
    expose: {
${exposeLines(facts)
  .map((line) => `      // ${line}`)
  .join('\n')}
    },
  },
} satisfies EzAdoConfig
`
}

function connectionLines({ origins, connections, encoding }: ConfigFacts): string[] {
  const inFile = origins.flatMap(({ name, variable, formerName }) =>
    variable ? [] : `${propertyName(name)}: ${literal(formerName ?? name)}`,
  )
  const inVariables = origins.flatMap(({ name, variable }) => {
    if (!variable) return []
    return `${propertyName(name)}: process.env${/^\w+$/.test(variable) ? `.${variable}` : `[${literal(variable)}]`}`
  })
  const file = `file: ${literal(connections ?? '')}${encoding ? `, encoding: ${literal(encoding)}` : ''}`
  return [
    ...(inFile.length > 0 ? [`  connections: { ${file}, schemas: { ${inFile.join(', ')} } },`] : []),
    ...(inVariables.length > 0 ? [`  schemas: { ${inVariables.join(', ')} },`] : []),
  ]
}

function annotationLines({ annotations = [] }: ConfigFacts): string {
  if (annotations.length === 0) return ''
  const lines = annotations.flatMap(({ pattern, annotations: words, reasons }) => [
    `    /* ${printable(reasons.join(' ')).replaceAll('*/', '* /')} */`,
    `    // ${literal(pattern)}: [${words.map(literal).join(', ')}],`,
  ])
  return `
  // These are guesses at your conventions. Uncomment a line only if it holds for every routine that it matches.
  annotations: {
${lines.join('\n')}
  },
`
}

function exposeLines({ routes, origins }: ConfigFacts): string[] {
  const bySchema = routes.length > 0 ? groupBy(routes, ({ schema }) => schema) : new Map([[origins[0]?.name ?? '', []]])
  return [...bySchema].flatMap(([schema, own]) => [
    `${propertyName(schema)}: {`,
    "  auth: jwt({ secret: process.env.JWT_SECRET }), // or 'public', for anyone who can reach the port",
    '  routes: {',
    ...own.map(({ route, routine }) => `    ${literal(route)}: ${literal(routine)},`),
    '  },',
    '},',
  ])
}
