/** `NoInfer`, for compilers before 5.4 too. */
export type NoInference<T> = [T][T extends unknown ? 0 : never]

/**
 * Joined to a name's type, it makes the error for a misspelt name show the nearest of `Names`, and not hundreds of them.
 * `Written` is the text of the call. It is inferred through a template, which a caller's own type parameter does not
 * match, so that a function that is generic over names still compiles.
 */
export type Spelt<Names, Written extends string> = string extends Names
  ? unknown
  : [Written] extends [never]
    ? unknown
    : [Written] extends [Names]
      ? `${Written}`
      : NoInference<Nearest<Names, Folded<Written>>>

/**
 * Refuses a schema's name that is written in the call, and is no spelling of any of `Names`. A `string` passes. So does
 * a name with a dot, since the keys of a `Database` do not show where such a name ends.
 */
export type KnownSchema<Names, Written extends string> = string extends Names
  ? unknown
  : [Written] extends [never]
    ? unknown
    : string extends Written
      ? unknown
      : [Folded<Written>] extends [Folded<Names & string> | `${string}.${string}`]
        ? `${Written}`
        : NoInference<Names>

type Nearest<Names, Wanted extends string> = Either<
  Matching<Names, Wanted>,
  Either<Matching<Names, Slips<Wanted>>, unknown>
>

type Either<First, Second> = [First] extends [never] ? Second : First

type Matching<Name, Pattern> = Name extends string ? (Folded<Name> extends Pattern ? Name : never) : never

type Folded<Name extends string> = Name extends `${infer Before}_${infer After}`
  ? Folded<`${Before}${After}`>
  : Lowercase<Name>

/** A pattern for each place in the name, at which any text may stand for two of its letters. */
type Slips<
  After extends string,
  Before extends string = '',
  Found = never,
> = After extends `${infer Letter}${infer Rest}`
  ? Slips<Rest, `${Before}${Letter}`, Found | `${Before}${string}${Rest extends `${infer _}${infer Last}` ? Last : ''}`>
  : Found
