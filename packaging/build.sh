#!/usr/bin/env bash
# Builds packages into artifacts/packages. See docs/install.md.
#
#   packaging/build.sh [tool] [linux-x64] [linux-arm64]      all three by default
set -euo pipefail
cd "$(dirname "$0")/.."
(($#)) || set -- tool linux-x64 linux-arm64

readonly out=$PWD/artifacts/packages
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' Directory.Build.props)
mkdir -p "$out"

archive() {
  local folder=artifacts/archive/$1/pawl
  rm -rf "$folder"
  dotnet publish src/Cli -c Release -r "$1" --self-contained -o "$folder" --disable-build-servers -v quiet
  cp -r LICENSE packaging/systemd schema/pawl.schema.json examples/router.yaml "$folder"
  tar -C "$folder/.." --owner=0 --group=0 --sort=name -czf "$out/pawl-$version-$1.tar.gz" pawl
  echo "$out/pawl-$version-$1.tar.gz"
}

for package; do
  case $package in
    tool) dotnet pack src/Cli -c Release -o "$out" --disable-build-servers -v quiet && echo "$out/Pawl.$version.nupkg" || exit ;;
    linux-x64 | linux-arm64) archive "$package" ;;
    *) echo "There is no package '$package'. Choose among tool, linux-x64 and linux-arm64." >&2 && exit 2 ;;
  esac
done
