#!/usr/bin/env bash
# Tests the YAML and the Java flow of the example against the installed library.
set -euo pipefail
cd "$(dirname "$0")/../../examples/plain-camel"

rm -rf target
mvn -B -ntp verify -DfailIfNoTests=true
