#!/usr/bin/env bash
# Saves the public classes of a release as each module's src/api/released.jar. Every later build compares its own
# classes with those, and needs neither the Git history nor a published artifact to do so.
# usage: config/save-released-api.sh [CHECKOUT], where CHECKOUT is a built checkout of the release (default: this one).
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
release="$(cd "${1:-$root}" && pwd)"

for module in schemas domain flink-job cli; do
  cd "$release/$module/target/classes"
  mapfile -t classes < <(find io -name '*.class' -not -path '*/internal/*' -not -name package-info.class | LC_ALL=C sort)
  if [ "${#classes[@]}" -gt 0 ]; then
    mkdir -p "$root/$module/src/api"
    jar --create --no-manifest --file "$root/$module/src/api/released.jar" "${classes[@]}"
  fi
done
