import { showName } from '../names/suggestion.js'
import {
  type Branch,
  branchIdentity,
  type ColumnShape,
  type JsonShape,
  type JsonType,
  jsonTypesOf,
  keysOfBoth,
  ownValue,
  type RoutineShape,
  type SetShape,
  type Shapes,
  typeIdentity,
  type ValueShape,
} from './shapes.js'

export interface Change {
  /** A program that was written for the old routine or shape may fail on the new one. */
  readonly breaking: boolean
  readonly message: string
}

export interface RoutineChange extends Change {
  readonly routine: string
}

export const breaking = (message: string): Change => ({ breaking: true, message })
export const compatible = (message: string): Change => ({ breaking: false, message })

export function compareShapes(before: Shapes, after: Shapes): RoutineChange[] {
  return keysOfBoth(before.routines, after.routines).flatMap((routine) => {
    const [old, now] = [ownValue(before.routines, routine), ownValue(after.routines, routine)]
    const changes = ifBoth('its result', old, now, (_, a, b) => compareRoutineShapes(a, b))
    return changes.map((change) => ({ routine, ...change }))
  })
}

export function compareRoutineShapes(before: RoutineShape, after: RoutineShape): Change[] {
  const changes = [
    ...ifBoth('the document', before.document, after.document, compareJson),
    ...ifBoth('the value', before.value, after.value, compareValues),
    ...keysOfBoth(before.outputs, after.outputs).flatMap((key) =>
      ifBoth(`the output ${key}`, ownValue(before.outputs, key), ownValue(after.outputs, key), compareValues),
    ),
  ]
  const [old = [], now = []] = [before.resultSets, after.resultSets]
  for (let at = 0; at < Math.max(old.length, now.length); at++) {
    const path = `result set ${at + 1}`
    const [wasSure, isSure] = [before, after].map(({ leastSets = 0 }) => at < leastSets)
    if (wasSure && !isSure && after.leastSets !== undefined) changes.push(breaking(`${path} may now be absent`))
    else if (old[at] && isSure && !wasSure) changes.push(compatible(`${path} is now always there`))
    changes.push(...ifBoth(path, old[at], now[at], compareSets))
  }
  if (after.moreSets && !before.moreSets) changes.push(compatible('it may now give more sets than are listed'))
  return changes
}

/** Compares two shapes. If only one side has a shape, the other's type was `unknown`, so the change is compatible. */
function ifBoth<T>(
  path: string,
  before: T | undefined,
  after: T | undefined,
  compare: (path: string, before: T, after: T) => Change[],
): Change[] {
  if (before && after) return compare(path, before, after)
  return before || after ? [compatible(`${path} ${after ? 'now has a' : 'no longer has a'} shape`)] : []
}

function compareSets(path: string, { branches: before }: SetShape, { branches: after }: SetShape): Change[] {
  if (after === 'any') return before === 'any' ? [] : [breaking(`${path} may now have any columns`)]
  if (before === 'any') return [compatible(`${path} now has known columns`)]
  const twin = (branch: Branch, others: readonly Branch[]): Branch | undefined =>
    others.find((other) => branchIdentity(other) === branchIdentity(branch))
  const changes = before.flatMap((branch) => compareColumns(`${path}, column `, branch, twin(branch, after) ?? branch))
  const gone = before.filter((branch) => !twin(branch, after))
  const added = after.filter((branch) => !twin(branch, before))
  if (gone[0] && added[0] && gone.length + added.length === 2) {
    return [...changes, ...compareColumns(`${path}, column `, gone[0], added[0])]
  }
  const names = (branch: Branch): string => branch.map(({ name }) => showName(name)).join(', ')
  for (const branch of added) {
    const extendsOne = before.some((old) => compareColumns('', old, branch).every((change) => !change.breaking))
    const message = `${path} may now have the columns ${names(branch)}`
    changes.push({ breaking: before.length > 0 && !extendsOne, message })
  }
  return [...changes, ...gone.map((branch) => compatible(`${path} no longer has the columns ${names(branch)}`))]
}

function compareColumns(prefix: string, before: Branch, after: Branch): Change[] {
  const added: ColumnShape[] = [...after]
  const changes = before.flatMap((column) => {
    const path = prefix + showName(column.name)
    const at = added.findIndex(({ name }) => name === column.name)
    const [now] = at < 0 ? [] : added.splice(at, 1)
    if (!now) return [breaking(`${path} was removed`)]
    const [was, is] = [column.nullable !== false, now.nullable !== false]
    const message = `${path} may ${is ? 'now' : 'no longer'} be null`
    return [...(was === is ? [] : [{ breaking: is, message }]), ...compareValues(path, column, now)]
  })
  return [...changes, ...added.map(({ name }) => compatible(`${prefix}${showName(name)} was added`))]
}

function compareValues(path: string, before: ValueShape, after: ValueShape): Change[] {
  if (before.type !== after.type) {
    return [breaking(`${path} changed from ${typeIdentity(before)} to ${typeIdentity(after)}`)]
  }
  const labels = (after.labels ?? []).filter((label) => !before.labels?.includes(label))
  return [
    ...labels.map((label) => breaking(`${path} gained the label ${showName(label)}`)),
    ...((after.dimensions ?? 1) > (before.dimensions ?? 1) ? [breaking(`${path} may now have more dimensions`)] : []),
    ...(after.nonFinite && !before.nonFinite ? [breaking(`${path} may now be infinite`)] : []),
    ...ifBoth(`${path}[]`, before.items, after.items, compareValues),
    ...ifBoth(`${path}.`, before.fields, after.fields, compareColumns),
    ...ifBoth(path, before.schema, after.schema, compareJson),
  ]
}

function compareJson(path: string, before: JsonShape, after: JsonShape): Change[] {
  const [old, now] = [jsonTypesOf(before), jsonTypesOf(after)]
  // What has only been null is typed as unknown.
  const wasUnknown = old.every((type) => type === 'null')
  if (now.length === 0)
    return old.length === 0 ? [] : [{ breaking: !wasUnknown, message: `${path} may now be anything` }]
  if (old.length === 0) return [compatible(`${path} now has a shape`)]
  const lacks = (types: readonly JsonType[], type: JsonType): boolean =>
    !types.includes(type) && !(type === 'integer' && types.includes('number'))
  const inBoth = (type: JsonType): boolean => old.includes(type) && now.includes(type)
  return [
    ...now
      .filter((type) => lacks(old, type))
      .map((type) => ({ breaking: !wasUnknown, message: `${path} may now be ${inWords(type)}` })),
    ...old.filter((type) => lacks(now, type)).map((type) => compatible(`${path} is no longer ${inWords(type)}`)),
    ...(inBoth('array') ? ifBoth(`${path}[]`, before.items, after.items, compareJson) : []),
    ...(inBoth('object') ? compareObjects(path, before, after) : []),
  ]
}

function compareObjects(path: string, before: JsonShape, after: JsonShape): Change[] {
  if (after.additionalProperties && before.properties) return [breaking(`${path} is now a map`)]
  if (before.additionalProperties && after.properties) return [compatible(`${path} now has known keys`)]
  const changes = keysOfBoth(before.properties, after.properties).flatMap((key) => {
    const place = `${path}.${showName(key)}`
    const [old, now] = [ownValue(before.properties, key), ownValue(after.properties, key)]
    if (!old || !now) return now ? compatible(`${place} was added`) : breaking(`${place} was removed`)
    const [was, is] = [before, after].map(({ required }) => required?.includes(key) === true)
    const presence = was ? breaking(`${place} may now be absent`) : compatible(`${place} is now always there`)
    return [...(was === is ? [] : [presence]), ...compareJson(place, old, now)]
  })
  return [...changes, ...ifBoth(`${path}.*`, before.additionalProperties, after.additionalProperties, compareJson)]
}

function inWords(type: JsonType): string {
  return type === 'null' ? type : `${/^[aio]/.test(type) ? 'an' : 'a'} ${type}`
}
