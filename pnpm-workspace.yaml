packages:
  - packages/*
  - examples/*
  - docs

onlyBuiltDependencies:
  - esbuild
