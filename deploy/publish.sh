#!/usr/bin/env bash
# Builds DerCam for machines that have no .NET, into artifacts/RUNTIME. Name runtimes, or none for all three.
# One at a time, because OR-Tools carries some 90 MB of native code for each platform.
set -euo pipefail
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- linux-x64 linux-arm64 win-x64
for runtime; do
  dotnet publish src/DerCam.Cli --configuration Release --runtime "$runtime" --self-contained --output "artifacts/$runtime"
done
