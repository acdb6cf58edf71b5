#!/usr/bin/env bash
# Starts the JobManager of compose.yaml. Without high availability, Flink does not look for its last checkpoint itself.
# Usage: resume-job.sh CHECKPOINTS CONFIG COMMAND...
set -euo pipefail
checkpoints=$1 config=$2
shift 2

newest=
for metadata in "$checkpoints"/*/chk-*/_metadata; do
  if [ -f "$metadata" ] && [ "$metadata" -nt "$newest" ]; then newest=$metadata; fi
done
exec "$@" --job-classname io.headroom.job.FlinkJob ${newest:+--fromSavepoint "${newest%/*}"} "$config"
