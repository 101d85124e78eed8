#!/usr/bin/env bash
# Builds each release in .ci/releases from the git history, for the release guard and the benchmarks.
# Its folder gets the release's sources, and its jars in lib/, as an unpacked archive has them.
set -euo pipefail
cd "$(dirname "$0")/../.."

cache="$HOME/.cache/serai-tests/releases"
work=""
trap 'rm -rf "$work"' EXIT

has() { git cat-file -e "$1^{commit}" 2>/dev/null; }

# A shallow clone lacks the commit. Most servers give one commit by its id; the others must give the whole history.
fetch() {
  if [[ $(git rev-parse --is-shallow-repository) == true ]]; then
    git fetch --quiet --depth=1 origin "$1" || git fetch --quiet --unshallow origin
  else
    git fetch --quiet origin "$1"
  fi
}

while read -r version commit <&3; do
  [[ $version == [0-9]* && $(cat "$cache/$version/installed" 2>/dev/null) != "$commit" ]] || continue
  has "$commit" || fetch "$commit" || true
  if ! has "$commit"; then
    echo "Release $version is the commit $commit, which neither this folder nor its origin has. Use a whole git clone." >&2
    exit 1
  fi
  mkdir -p "$cache"
  work=$(mktemp -d "$cache/.$version.XXXXXX")
  git archive "$commit" | tar -x -C "$work"
  (
    cd "$work"
    mvn -B -q -Dquick -Dmaven.test.skip=true package dependency:copy-dependencies -DincludeScope=runtime -DoutputDirectory=lib
    mv target/serai-*.jar lib/
    rm -rf target
    echo "$commit" >installed
  )
  rm -rf "${cache:?}/$version"
  mv "$work" "$cache/$version"
done 3<.ci/releases
