export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return ((sorted[(sorted.length - 1) >> 1] ?? 0) + (sorted[sorted.length >> 1] ?? 0)) / 2
}

export function figure(value: number, digits: number): string {
  return value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits })
}

/** The median, then the least and the most. */
export function spread(values: readonly number[], digits: number): string {
  return `${figure(median(values), digits)} (${figure(Math.min(...values), digits)} to ${figure(Math.max(...values), digits)})`
}

export function verdict(target: string, met: boolean): string {
  return `${target}, ${met ? 'met' : 'MISSED'}`
}

/**
 * Prints a Markdown table for docs/reference/performance.md. The first column names the row, and the others hold figures.
 * A last column named `Target` is not for that page, so its cells go to standard error.
 */
export function printTable(heading: readonly string[], rows: readonly (readonly string[])[]): void {
  const width = heading.at(-1) === 'Target' ? heading.length - 1 : heading.length
  const line = (cells: readonly string[]): string =>
    `|${cells
      .slice(0, width)
      .map((cell) => (cell ? ` ${cell} ` : ' '))
      .join('|')}|`
  console.log(['', line(heading), `|---|${'--:|'.repeat(width - 1)}`, ...rows.map(line), ''].join('\n'))
  for (const row of rows) if (row[width]) console.error(`Target of "${row[0]}": ${row[width]}`)
}
