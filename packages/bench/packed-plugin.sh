#!/bin/sh
# A stranger's first hour, outside the checkout: scaffold a plugin, install it against packed tarballs with
# npm, run its conformance test, and solve a script that also needs integer arithmetic. Run after a build.
set -eu
workspace=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cd "$workspace"
pnpm --filter './packages/*' --filter '!@modulo-smt/bench' pack --pack-destination "$scratch/tarballs" > /dev/null

cd "$scratch"
npm install --silent --no-audit --no-fund --prefix "$scratch/tool" "$scratch"/tarballs/modulo-smt-create-theory-*.tgz
tool/node_modules/.bin/create-theory modulo-theory-ranks
cd modulo-theory-ranks
# Without --save, the scaffold's own version ranges stay as they are, and the tarballs have to satisfy them.
npm install --no-save --prefer-offline --no-audit --no-fund "$scratch"/tarballs/*.tgz
npm ls > /dev/null
npm test

expected='sat
(((below bob ann) true))
unsat'
solves() {
  answer=$(npx --no modulo -- "$@" example.smt2)
  [ "$answer" = "$expected" ] || { printf 'modulo %s answers:\n%s\n' "$*" "$answer" >&2; exit 1; }
}
for strategy in model-based model-equalities nelson-oppen delayed splitting; do
  solves --plugin . --combination "$strategy"
done

# And as the author's users would: from the plugin's own tarball, by package name.
npm pack --silent --pack-destination "$scratch/tarballs" > /dev/null
mkdir "$scratch/user" && cp example.smt2 "$scratch/user" && cd "$scratch/user"
npm install --silent --no-audit --no-fund --prefix . "$scratch"/tarballs/*.tgz
solves --plugin modulo-theory-ranks
echo "The scaffolded plugin installs, passes its test and solves its example."
