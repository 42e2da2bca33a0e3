// Builds the packages whose source has changed.
import { buildPackage, stalePackages } from './packages.mjs'

for (const name of stalePackages()) buildPackage(name)
